/**
 * The syntax of a frame, shared by senders and receivers.
 *
 * <p>Start at {@code FrameSyntax}, which writes the fields around the data, and {@code FrameFields}, which reads
 * them. A planned frame is not stored as bytes but as {@code CopyInstructions} over its document. {@code Wire} has
 * the bounds of the protocol.
 */
@Internal
@NullMarked
package dev.pjs.frame.wire;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
