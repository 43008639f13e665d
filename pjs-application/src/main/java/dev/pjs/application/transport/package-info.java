/**
 * Sends frames to a reader, whatever the protocol.
 *
 * Start at {@link dev.pjs.application.transport.Delivery}. A transport implements
 * {@link dev.pjs.application.transport.Link} for one connection and starts a delivery with a
 * {@link dev.pjs.application.transport.Feed} of streams. The delivery pulls frames from each
 * {@link dev.pjs.application.transport.FrameSource} while the link is writable; {@code StreamScheduler} picks the next
 * stream, and {@code FlushPolicy} decides when to flush.
 */
@NullMarked
package dev.pjs.application.transport;

import org.jspecify.annotations.NullMarked;
