/** HTTP/1.1, HTTP/2, Server-Sent Events and WebSocket on Netty. To run it, see {@code PjsServer}. */
@NullMarked
package dev.pjs.transport.netty;

import org.jspecify.annotations.NullMarked;
