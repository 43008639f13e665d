/**
 * Measures the heap that a planned document retains, and what each reader of it adds. Start at {@code MemoryCommand},
 * which reports a {@code DocumentFootprint} and a {@code ReaderFootprint}; {@code Heap} takes the measurements.
 */
@NullMarked
package dev.pjs.bench.memory;

import org.jspecify.annotations.NullMarked;
