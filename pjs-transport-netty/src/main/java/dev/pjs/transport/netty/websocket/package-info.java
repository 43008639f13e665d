/**
 * The WebSocket endpoint, on which a client opens, pauses and cancels many streams over one connection.
 * {@code WebSocketUpgrader} builds the pipeline, {@code WebSocketHandler} queues incoming messages and keeps the
 * connection alive, and {@code WebSocketMessages} interprets them. Start at {@code WebSocketUpgrader}.
 */
@Internal
@NullMarked
package dev.pjs.transport.netty.websocket;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
