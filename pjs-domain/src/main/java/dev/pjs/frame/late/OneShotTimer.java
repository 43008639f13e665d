package dev.pjs.frame.late;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A timer on the thread that the JDK keeps for timeouts. One that is stopped leaves nothing behind there. */
public final class OneShotTimer {
    private @Nullable CompletableFuture<Boolean> expiry;

    /** Does nothing if it is set already. The callback runs in the common pool, so that it cannot delay other timers. */
    public void set(Duration delay, Runnable callback) {
        if (expiry == null) {
            expiry = new CompletableFuture<Boolean>()
                    .completeOnTimeout(true, TimeUnit.NANOSECONDS.convert(delay), TimeUnit.NANOSECONDS);
            var unused = expiry.thenRun(() -> ForkJoinPool.commonPool().execute(callback));
        }
    }

    public boolean isRunning() {
        return expiry != null && !expiry.isDone();
    }

    boolean hasExpired() {
        return expiry != null && expiry.isDone();
    }

    public void stop() {
        if (expiry != null) {
            expiry.cancel(false);
            expiry = null;
        }
    }
}
