/**
 * Decides whether a request is served: rate limits, hosts, CORS, API keys and tickets, and load shedding. It also sets the
 * security headers and writes the access log. Start at {@code AccessControl}.
 */
@Internal
@NullMarked
package dev.pjs.transport.netty.access;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
