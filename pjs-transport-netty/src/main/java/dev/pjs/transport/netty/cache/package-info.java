/**
 * Caches the bodies of served documents as they go on the wire, framed and compressed, so that many clients share one
 * copy and one run of the compressor. A body can be read while it is still being written, and is later
 * replaced by a smaller one. Clients who resume share it too. Start at {@code ResponseCache}.
 */
@Internal
@NullMarked
package dev.pjs.transport.netty.cache;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
