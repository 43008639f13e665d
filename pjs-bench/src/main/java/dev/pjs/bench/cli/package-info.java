/** The command line of the benchmarks. It stands apart from what they share, so that no packages form a cycle. */
@NullMarked
package dev.pjs.bench.cli;

import org.jspecify.annotations.NullMarked;
