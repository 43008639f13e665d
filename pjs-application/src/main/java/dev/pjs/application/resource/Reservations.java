package dev.pjs.application.resource;

import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Setting;
import dev.pjs.document.Document;
import dev.pjs.priority.Ranking;
import dev.pjs.priority.Rule;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;

/** Finds room for jobs: in what is free, then in garbage, then in the caches, and last by waiting for other jobs. */
final class Reservations {
    /** A job this small is not worth a look at the heap. The number of threads bounds what they take together. */
    private static final long SMALL = 256 << 10;

    private static final long RETRY_MILLIS = 50;

    /** Each job that waits holds a thread, which requests that need no memory would go without. */
    private static final int MOST_WAITING = 4;

    private final Semaphore waiting = new Semaphore(MOST_WAITING);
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
        if (!tryPromise(bytes)) {
            if (!waiting.tryAcquire()) {
                throw shortage(bytes, what);
            }
            try {
                awaitPromise(bytes, what);
            } finally {
                waiting.release();
            }
        }
        return new Reservation(ledger, bytes);
    }

    private void awaitPromise(long bytes, String what) {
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
    }

    /** Counting what the rules select costs a walk, so it is done only if the worst that they could do is not at hand. */
    Reservation reserveForPlan(Document document, List<Rule> rules) {
        long worst = Estimate.toPlan(document.size(), rules.isEmpty() ? 0 : document.size() / 2);
        if (worst <= ledger.capacity() / 8 && tryPromise(worst)) {
            return new Reservation(ledger, worst);
        }
        long selections = Ranking.countSelections(document, rules);
        return reserve(
                Estimate.toPlan(document.size(), selections),
                selections == 0 ? "the plan" : "the plan, whose rules select " + selections + " places,");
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
