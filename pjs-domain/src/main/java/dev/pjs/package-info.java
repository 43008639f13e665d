/** Priority JSON Streaming. {@link dev.pjs.Pjs} is the front door. */
@NullMarked
package dev.pjs;

import org.jspecify.annotations.NullMarked;
