/**
 * Back-pressure: writes to a channel no faster than the client reads. A response is written in batches, and the next
 * batch is produced only when the previous one has reached the kernel, so a slow client holds little memory and a fast
 * one cannot monopolize its event loop. Start at {@code ChannelLink}; {@code ResponseLink} adds HTTP chunks and
 * compression to it.
 */
@Internal
@NullMarked
package dev.pjs.transport.netty.flow;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
