/**
 * The server's built-in HTTP endpoints. Each {@code *Routes} class lists its methods and paths in {@code routes()},
 * translates a request into a call of the application layer, and returns a response without writing it. Start at
 * {@code DocumentRoutes}.
 */
@Internal
@NullMarked
package dev.pjs.transport.netty.endpoint;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
