package dev.pjs.frame.late;

import java.time.Duration;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Starts the source of a late value, counts it against the limit on concurrent lazy values, and enforces its
 * timeout.
 */
final class SourceMonitor {
    private final LateValue late;
    private final LiveContext stream;
    private final Runnable wake;
    private final ChunkSource source;
    private final OneShotTimer timer = new OneShotTimer();
    private final AtomicBoolean computing = new AtomicBoolean();
    private boolean started;
    private boolean stopped;

    SourceMonitor(LateValue late, LiveContext stream, Runnable wake) {
        this.late = late;
        this.stream = stream;
        this.wake = wake;
        this.source = late.newSource();
    }

    LateValue late() {
        return late;
    }

    void start(int priority) {
        if (late.kind() == LateValue.Kind.LAZY) {
            stream.scheduler.computeLater(priority, () -> begin(true));
        } else {
            begin(false);
        }
    }

    /** The next chunk. If there is none, the timeout starts. */
    @Nullable
    DraftContent take() {
        DraftContent chunk = started ? source.take() : null;
        if (chunk != null) {
            timer.stop();
        } else if (started) {
            timer.set(timeout(), wake);
        }
        return chunk;
    }

    boolean isDrained() {
        return source.isDrained();
    }

    /** Why nothing more will come, if {@link #take} has given nothing. */
    @Nullable
    Throwable failure() {
        Throwable failure = source.failure();
        return failure == null && timer.hasExpired()
                ? new TimeoutException("nothing came for " + timeout().toMillis() + " ms")
                : failure;
    }

    void stop() {
        timer.stop();
        setComputing(false);
        if (!stopped && !source.isDrained()) {
            source.cancel();
        }
        stopped = true;
    }

    private void begin(boolean computes) {
        if (!stopped) {
            started = true;
            setComputing(computes);
            source.start(() -> {
                setComputing(false);
                wake.run();
            });
            wake.run();
        }
    }

    private void setComputing(boolean now) {
        stream.scheduler.computing(Boolean.compare(now, computing.getAndSet(now)));
    }

    private Duration timeout() {
        return late.timeoutOr(stream.timeout);
    }
}
