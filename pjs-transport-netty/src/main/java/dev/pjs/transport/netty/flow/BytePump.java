package dev.pjs.transport.netty.flow;

import dev.pjs.application.request.Problem;
import dev.pjs.application.transport.ByteSource;
import dev.pjs.transport.netty.channel.ResponseFailure;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Copies bytes from a source to a response, one batch at a time, whenever both are ready. Used on the channel's event
 * loop, except for {@link #demand}.
 */
public final class BytePump {
    private static final Logger LOG = LoggerFactory.getLogger(BytePump.class);

    /** The start of a body is treated as urgent. What follows is bulk data, which is throttled under load. */
    private static final int URGENT_BYTES = 256 << 10;

    /** Like a {@link ByteSource}, but it writes to the link itself, so that cached bytes need no copy. */
    public interface Supply {
        /** Returns how many bytes it moved, 0 if none are ready, or {@link ByteSource#END} if no more will come. */
        int moveTo(ResponseLink link);

        void onReady(Runnable wake);

        void close();

        static Supply of(ByteSource source) {
            return new Supply() {
                @Override
                public int moveTo(ResponseLink link) {
                    return link.pull(source);
                }

                @Override
                public void onReady(Runnable wake) {
                    source.onReady(wake);
                }

                @Override
                public void close() {
                    source.close();
                }
            };
        }
    }

    private final Supply source;
    private final ResponseLink link;
    private final AtomicBoolean scheduled = new AtomicBoolean();
    private volatile long pauseNanos;
    private boolean closed;

    public BytePump(Supply source, ResponseLink link) {
        this.source = source;
        this.link = link;
    }

    public void start() {
        try {
            source.onReady(this::demand);
        } catch (RuntimeException | Error failure) {
            fail(failure);
        }
        pump();
    }

    /** Schedules the next batch. Called from any thread when the link becomes writable or the source has more. */
    public void demand() {
        try {
            if (scheduled.compareAndSet(false, true)) {
                long pause = pauseNanos;
                if (pause == 0) {
                    link.channel.eventLoop().execute(this::pump);
                } else {
                    Future<?> unused = link.channel.eventLoop().schedule(this::pump, pause, TimeUnit.NANOSECONDS);
                }
            }
        } catch (RejectedExecutionException stopped) {
            LOG.debug("A source woke after the server had stopped");
        }
    }

    public void close() {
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
        if (closed || !link.isWritable()) {
            return;
        }
        int count;
        try {
            do {
                count = source.moveTo(link);
            } while (count > 0 && link.isWritable());
        } catch (RuntimeException | Error failure) {
            fail(failure);
            return;
        }
        if (count == ByteSource.END) {
            close();
            link.end();
        } else {
            pauseNanos = count > 0 && link.bytes() > URGENT_BYTES
                    ? link.pressure.bulkPause().toNanos()
                    : 0;
            if (count == 0) {
                link.flush();
                return;
            }
            link.flushBatch();
            if (link.isWritable()) {
                demand();
            }
        }
    }

    private void fail(Throwable failure) {
        ResponseFailure.record(link.channel, Problem.of(failure).getMessage());
        close();
        link.fail();
    }
}
