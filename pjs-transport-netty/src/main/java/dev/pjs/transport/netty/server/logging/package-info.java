/**
 * The log of the command line, on Logback. Start at {@code Logging}, which sends text or JSON lines to standard error
 * through a bounded {@code LogQueue}, so that a stalled terminal cannot stall the server.
 */
@Internal
@NullMarked
package dev.pjs.transport.netty.server.logging;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
