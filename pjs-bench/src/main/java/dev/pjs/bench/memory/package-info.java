/** The heap that a planned document holds, and what one reader adds. */
@NullMarked
package dev.pjs.bench.memory;

import org.jspecify.annotations.NullMarked;
