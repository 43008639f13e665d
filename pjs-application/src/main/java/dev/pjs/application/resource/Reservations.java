package dev.pjs.application.resource;

import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Setting;
import java.time.Duration;

/** Finds room for jobs: in what is free, then in garbage, then in the caches, and last by waiting for other jobs. */
final class Reservations {
    /** A job this small is not worth a look at the heap. The number of threads bounds what they take together. */
    private static final long SMALL = 256 << 10;

    private static final long RETRY_MILLIS = 50;

    private final Ledger ledger;
    private final Collector collector;
    private final Caches caches;
    private final MemoryLimits limits;
    private final Duration patience;

    Reservations(Ledger ledger, Collector collector, Caches caches, MemoryLimits limits, Duration patience) {
        this.ledger = ledger;
        this.collector = collector;
        this.caches = caches;
        this.limits = limits;
        this.patience = patience;
    }

    void checkFits(long bytes, String what) {
        if (bytes > ledger.capacity()) {
            throw new Problem(413, "too_large", refusal(bytes, what, "more than there is"));
        }
    }

    Reservation reserveNow(long bytes, String what) {
        checkFits(bytes, what);
        if (!tryPromise(bytes)) {
            throw shortage(bytes, what);
        }
        return new Reservation(ledger, bytes);
    }

    Reservation reserve(long bytes, String what) {
        checkFits(bytes, what);
        long deadline = System.nanoTime() + patience.toNanos();
        boolean cachesEmptied = false;
        boolean hopeless = false;
        while (!tryPromise(bytes)) {
            if (hopeless || System.nanoTime() - deadline > 0) {
                throw shortage(bytes, what);
            }
            boolean alone = ledger.reserved() < SMALL;
            if (!collector.collectToDecide()) {
                awaitRelease(bytes, what);
            } else if (tryPromise(bytes)) {
                break;
            } else if (!cachesEmptied) {
                caches.empty();
                cachesEmptied = true;
            } else if (alone) {
                hopeless = true;
            } else {
                awaitRelease(bytes, what);
            }
        }
        return new Reservation(ledger, bytes);
    }

    private boolean tryPromise(long bytes) {
        if (bytes > SMALL) {
            return ledger.tryPromise(bytes);
        }
        ledger.change(bytes, 0, 0);
        return true;
    }

    private void awaitRelease(long bytes, String what) {
        try {
            ledger.awaitRelease(RETRY_MILLIS);
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
            throw shortage(bytes, what);
        }
    }

    private Problem shortage(long bytes, String what) {
        return Problem.unavailable(refusal(bytes, what, "more than is free"));
    }

    private String refusal(long bytes, String what, String why) {
        return what + " needs about " + Sizes.of(bytes) + " of memory, which is " + why + ": the limit is "
                + limits.hard() + " (" + Setting.MEMORY_HARD_LIMIT + ", which follows Java's -Xmx)";
    }
}
