/**
 * Priority JSON Streaming. Start at {@link dev.pjs.Pjs}, which holds the options of a stream and turns a document into
 * frames: {@code document} indexes it, {@code priority} ranks its values, and {@code frame} cuts and writes them.
 */
@NullMarked
package dev.pjs;

import org.jspecify.annotations.NullMarked;
