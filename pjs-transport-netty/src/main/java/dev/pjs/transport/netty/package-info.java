/**
 * HTTP/1.1, HTTP/2, Server-Sent Events and WebSocket on Netty.
 *
 * <p>This package is the API for serving a program's own data: declare {@link dev.pjs.transport.netty.Routes}, whose
 * handlers take a {@link dev.pjs.transport.netty.Call} and may return a {@link dev.pjs.transport.netty.Reply}, and pass
 * them to {@link dev.pjs.transport.netty.server.PjsServer}.
 *
 * <p>To read the implementation, start at {@code NettyTransport}, which wires the internal subpackages together, and
 * follow a request through {@code connection}. Each subpackage uses only those before it in this list: {@code channel},
 * {@code compression}, {@code flow}, {@code cache}, {@code http}, {@code upload}, {@code access}, {@code endpoint},
 * {@code websocket}, {@code proxy}, {@code connection}.
 */
@NullMarked
package dev.pjs.transport.netty;

import org.jspecify.annotations.NullMarked;
