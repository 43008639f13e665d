package dev.pjs.frame;

import java.time.Duration;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Starts the source of a late value when its turn comes, and gives it up when it has been silent for too long. */
final class Watcher {
    private final Late late;
    private final LiveContext stream;
    private final Runnable wake;
    private final Arrival arrival;
    private final Alarm alarm = new Alarm();
    private final AtomicBoolean computing = new AtomicBoolean();
    private boolean started;
    private boolean stopped;

    Watcher(Late late, LiveContext stream, Runnable wake) {
        this.late = late;
        this.stream = stream;
        this.wake = wake;
        this.arrival = late.newArrival();
    }

    Late late() {
        return late;
    }

    void start(int priority) {
        if (late.kind() == Late.Kind.LAZY) {
            stream.agenda.computeLater(priority, () -> begin(true));
        } else {
            startNow();
        }
    }

    /** Starts it without waiting for its turn. */
    void startNow() {
        begin(false);
    }

    /** The next instalment. If there is none, the time to wait for it starts to run. */
    @Nullable
    Draft take() {
        Draft instalment = started ? arrival.take() : null;
        if (instalment != null) {
            alarm.stop();
        } else if (started) {
            alarm.set(timeout(), wake);
        }
        return instalment;
    }

    boolean isDrained() {
        return arrival.isDrained();
    }

    /** Why nothing more will come, if {@link #take} has given nothing. */
    @Nullable
    Throwable failure() {
        Throwable failure = arrival.failure();
        return failure == null && alarm.hasRung()
                ? new TimeoutException("nothing came for " + timeout().toMillis() + " ms")
                : failure;
    }

    void stop() {
        alarm.stop();
        setComputing(false);
        if (!stopped && !arrival.isDrained()) {
            arrival.cancel();
        }
        stopped = true;
    }

    private void begin(boolean computes) {
        if (!stopped) {
            started = true;
            setComputing(computes);
            arrival.start(() -> {
                setComputing(false);
                wake.run();
            });
            wake.run();
        }
    }

    private void setComputing(boolean now) {
        stream.agenda.computing(Boolean.compare(now, computing.getAndSet(now)));
    }

    private Duration timeout() {
        return late.timeoutOr(stream.timeout);
    }
}
