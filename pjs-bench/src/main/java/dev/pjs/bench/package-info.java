/** Benchmarks. Each checks its output, and runs its peers in the same run. */
@NullMarked
package dev.pjs.bench;

import org.jspecify.annotations.NullMarked;
