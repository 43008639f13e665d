package dev.pjs.application.transport;

import dev.pjs.internal.Internal;
import java.nio.ByteBuffer;

/**
 * The body of one response, pulled as its reader takes it. Pulling is the only signal of demand.
 *
 * <p>Its methods are called one at a time, perhaps on an event loop, and must not block.
 */
@Internal
public interface ByteSource extends AutoCloseable {
    /** What {@link #poll} returns after the last byte. */
    int END = -1;

    /**
     * Puts the next bytes into a buffer, which has room for at least one and must not be kept after the call. If it
     * throws, the transfer fails in a way that the reader can tell from a normal end.
     *
     * @return how many bytes it put; 0 if none are ready, upon which all earlier ones are flushed; or {@link #END}
     */
    int poll(ByteBuffer into);

    /**
     * Called once, before the first poll. After a poll that gave 0, run {@code wake} when another may succeed, from any
     * thread.
     */
    default void onReady(Runnable wake) {}

    /**
     * Called exactly once, whether or not anything was polled: after the end or a failure, or when the reader has gone.
     */
    @Override
    default void close() {}

    /** The remaining bytes of a buffer, which are always ready. */
    static ByteSource of(ByteBuffer content) {
        ByteBuffer rest = content.slice();
        return into -> {
            int count = Math.min(rest.remaining(), into.remaining());
            into.put(rest.slice(rest.position(), count));
            rest.position(rest.position() + count);
            return count == 0 ? END : count;
        };
    }
}
