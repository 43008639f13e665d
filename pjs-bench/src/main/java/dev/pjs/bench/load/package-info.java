/** Whether the server stays up and right under pressure. */
@NullMarked
package dev.pjs.bench.load;

import org.jspecify.annotations.NullMarked;
