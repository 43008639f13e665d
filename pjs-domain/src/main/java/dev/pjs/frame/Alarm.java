package dev.pjs.frame;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A timer on the thread that the JDK keeps for timeouts. One that is stopped leaves nothing behind there. */
final class Alarm {
    private @Nullable CompletableFuture<Boolean> ringing;

    /** Does nothing if it is set already. The callback runs in the common pool, so that it cannot delay other timers. */
    void set(Duration delay, Runnable callback) {
        if (ringing == null) {
            ringing = new CompletableFuture<Boolean>()
                    .completeOnTimeout(true, TimeUnit.NANOSECONDS.convert(delay), TimeUnit.NANOSECONDS);
            var unused = ringing.thenRun(() -> ForkJoinPool.commonPool().execute(callback));
        }
    }

    boolean isRunning() {
        return ringing != null && !ringing.isDone();
    }

    boolean hasRung() {
        return ringing != null && ringing.isDone();
    }

    void stop() {
        if (ringing != null) {
            ringing.cancel(false);
            ringing = null;
        }
    }
}
