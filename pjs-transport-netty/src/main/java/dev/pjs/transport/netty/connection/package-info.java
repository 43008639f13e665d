/**
 * Accepts connections and takes each request from its first header to the last byte of its response. Start at
 * {@code HttpListener}, which binds the port. {@code PipelineInitializer} sets up TLS, HTTP/1.1 and HTTP/2;
 * {@code HttpHandler} creates an {@code Exchange} for each request; {@code RequestDispatcher} gives it to a route or
 * to the proxy; and {@code ResponseWriter} sends the response.
 */
@Internal
@NullMarked
package dev.pjs.transport.netty.connection;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
