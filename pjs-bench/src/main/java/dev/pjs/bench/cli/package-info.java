/**
 * The entry point of {@code ./pjs bench}. {@code Bench} lists the benchmarks as subcommands; add a new one there. It is
 * separate from the shared classes in the parent package, so that the packages form no cycle.
 */
@NullMarked
package dev.pjs.bench.cli;

import org.jspecify.annotations.NullMarked;
