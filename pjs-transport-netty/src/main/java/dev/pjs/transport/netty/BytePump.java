package dev.pjs.transport.netty;

import dev.pjs.application.request.Problem;
import dev.pjs.application.transport.ByteSource;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Moves a source's bytes to a response, a batch at a time. Used on the channel's event loop, but for {@link #demand}. */
final class BytePump {
    private static final Logger LOG = LoggerFactory.getLogger(BytePump.class);
    private static final int BATCH = 256 << 10;

    private final ByteSource source;
    private final ResponseWriter writer;
    private final Executor loop;
    private final AtomicBoolean scheduled = new AtomicBoolean();
    private boolean closed;

    BytePump(ByteSource source, ResponseWriter writer, Executor loop) {
        this.source = source;
        this.writer = writer;
        this.loop = loop;
    }

    void start() {
        source.onReady(this::demand);
        pump();
    }

    /** The writer or the source is ready again. */
    void demand() {
        try {
            if (scheduled.compareAndSet(false, true)) {
                loop.execute(this::pump);
            }
        } catch (RejectedExecutionException stopped) {
            LOG.debug("A source woke after the server had stopped");
        }
    }

    void close() {
        try {
            if (!closed) {
                closed = true;
                source.close();
            }
        } catch (RuntimeException failure) {
            LOG.warn("A response's source failed to close", failure);
        }
    }

    private void pump() {
        scheduled.set(false);
        if (closed || !writer.isWritable()) {
            return;
        }
        int count = 1;
        try {
            for (int moved = 0; count > 0 && moved < BATCH; moved += count) {
                count = writer.pull(source);
            }
        } catch (RuntimeException | OutOfMemoryError failure) {
            LOG.warn("A response failed midway: {}", Problem.of(failure).getMessage());
            close();
            writer.fail();
            return;
        }
        if (count == ByteSource.END) {
            close();
            writer.end();
        } else {
            writer.flush();
            if (count > 0 && writer.isWritable()) {
                demand();
            }
        }
    }
}
