/**
 * Small tools for Netty channels that the other packages share. {@code Sockets} picks the native transport and sets
 * the socket options, {@code ConnectionTimers} drives heartbeats and stall checks, {@code ChannelShutdown} closes
 * connections, {@code LingeringClose} keeps a close from becoming a TCP reset, and {@code Workers} moves blocking work
 * off the event loop. Start at {@code Sockets}.
 */
@Internal
@NullMarked
package dev.pjs.transport.netty.channel;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
