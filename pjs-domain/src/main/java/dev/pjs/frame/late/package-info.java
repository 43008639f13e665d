/**
 * Streams a document in which some values are not available yet: futures, lazy work, and publishers of rows or text.
 *
 * <p>Start at {@code LateValueSlot}, which has the life cycle of one such value. A {@code DraftSender} cuts what is
 * available into patches, and has a slot for each value that is not. A {@code ChunkSource} yields the value in
 * chunks, each of which is a draft again. {@code LateValueScheduler} runs the work in order of priority whenever the
 * reader polls. All runs under the lock of the stream, unless a method says that any thread may call it.
 */
@Internal
@NullMarked
package dev.pjs.frame.late;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
