/**
 * Benchmarks, run with {@code ./pjs bench NAME}. Each verifies its output, and measures PJS and the libraries that it
 * is compared with in the same run.
 *
 * <p>This package has the in-process benchmarks ({@code EngineCommand}, {@code ObjectsCommand}, {@code PackedCommand})
 * and what the subpackages share: {@code Workload} is a document with its rules, {@code ChildServer} runs a server in
 * another JVM, and {@code MarkdownTable} formats a report. Start at the {@code *Command} class of a benchmark.
 */
@NullMarked
package dev.pjs.bench;

import org.jspecify.annotations.NullMarked;
