/** Streams Java objects as Jackson writes them. {@link dev.pjs.infrastructure.jackson.PjsMapper} is the front door. */
@NullMarked
package dev.pjs.infrastructure.jackson;

import org.jspecify.annotations.NullMarked;
