/**
 * The request and response model that routes are written against, with the parsing of targets and headers. Nothing
 * here writes to a socket. Start at {@code Route}, a function from a {@code Request} to a {@code Response};
 * {@code Router} finds the route of a path.
 */
@Internal
@NullMarked
package dev.pjs.transport.netty.http;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
