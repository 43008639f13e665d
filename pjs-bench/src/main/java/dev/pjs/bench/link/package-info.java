/**
 * Measures, over a simulated slow link, how soon the high-priority values of a document (its "first screen") are usable
 * and how soon it is complete. Start at {@code LinkCommand}. {@code LinkBenchmark} loads each document through a {@code
 * LinkSimulator} with each {@code ResponseReader}; {@code LinkReport} and {@code Chart} present the results.
 */
@NullMarked
package dev.pjs.bench.link;

import org.jspecify.annotations.NullMarked;
