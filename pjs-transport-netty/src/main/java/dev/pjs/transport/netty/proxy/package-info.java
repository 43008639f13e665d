/**
 * The reverse proxy, which puts PJS in front of an existing JSON API (the upstream). Requests and responses pass
 * through, except that a JSON response is converted to frames when the client asks for them. Start at
 * {@code ReverseProxy}, and follow one request through {@code ProxyRequest}, {@code ProxyExchange},
 * {@code UpstreamCall} and {@code Conversion}.
 */
@Internal
@NullMarked
package dev.pjs.transport.netty.proxy;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
