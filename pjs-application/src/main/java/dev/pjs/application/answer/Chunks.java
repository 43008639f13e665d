package dev.pjs.application.answer;

import dev.pjs.application.transport.ByteSource;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A body, pulled in the pieces after which it should be flushed. Its methods are called one at a time, and do not block. */
interface Chunks extends AutoCloseable {
    /** Called once, before the first poll. After a poll that gave null, {@code wake} runs when another may succeed. */
    void onReady(Runnable wake);

    /** The next piece, or null if none is ready or the body has ended. */
    byte @Nullable [] poll();

    /** Whether the last piece has been given. */
    boolean hasEnded();

    @Override
    void close();

    static Chunks of(ByteSource source, int maxChunkBytes) {
        return new Chunks() {
            private final ByteBuffer buffer = ByteBuffer.allocate(maxChunkBytes);
            private boolean ended;

            @Override
            public void onReady(Runnable wake) {
                source.onReady(wake);
            }

            @Override
            public byte @Nullable [] poll() {
                int count = ended ? ByteSource.END : source.poll(buffer.clear());
                ended = count == ByteSource.END;
                return count > 0 ? Arrays.copyOf(buffer.array(), count) : null;
            }

            @Override
            public boolean hasEnded() {
                return ended;
            }

            @Override
            public void close() {
                source.close();
            }
        };
    }
}
