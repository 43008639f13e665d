/**
 * Measures rows per second for each record format, against a hand-written loop over the same library. Start at {@code
 * RecordsCommand}, which runs one {@code FormatBenchmark} per format in a JVM of its own. The baselines implement
 * {@code BareLoop}.
 */
@NullMarked
package dev.pjs.bench.records;

import org.jspecify.annotations.NullMarked;
