package dev.pjs.application.resource;

import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Setting;
import dev.pjs.document.Document;
import dev.pjs.document.Excerpt;
import dev.pjs.priority.Ranking;
import dev.pjs.priority.Rule;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;

/**
 * Reserves heap for jobs. If there is not enough, it collects garbage, then empties the caches, then waits for other
 * jobs.
 */
final class HeapReserver {
    /** Jobs up to this size are admitted without reading the heap. The number of threads bounds their total. */
    private static final long SMALL_JOB_BYTES = 256 << 10;

    private static final long RETRY_MILLIS = 50;

    /** Each waiting job blocks a worker thread, so the number is limited to leave threads for other requests. */
    private static final int MAX_WAITING_JOBS = 4;

    private final Semaphore waiting = new Semaphore(MAX_WAITING_JOBS);
    private final HeapAccount account;
    private final GcRequester gc;
    private final CacheLimiter caches;
    private final MemoryLimits limits;
    private final Duration timeout;

    HeapReserver(HeapAccount account, GcRequester gc, CacheLimiter caches, MemoryLimits limits, Duration timeout) {
        this.account = account;
        this.gc = gc;
        this.caches = caches;
        this.limits = limits;
        this.timeout = timeout;
    }

    void checkFits(long bytes, String what) {
        if (bytes > account.capacity()) {
            throw new Problem(413, "too_large", errorMessage(bytes, what, "more than there is"));
        }
    }

    Reservation reserveNow(long bytes, String what) {
        checkFits(bytes, what);
        if (!tryReserve(bytes)) {
            throw shortage(bytes, what);
        }
        return new Reservation(account, bytes);
    }

    Reservation reserve(long bytes, String what) {
        checkFits(bytes, what);
        if (!tryReserve(bytes)) {
            if (!waiting.tryAcquire()) {
                throw shortage(bytes, what);
            }
            try {
                waitAndReserve(bytes, what);
            } finally {
                waiting.release();
            }
        }
        return new Reservation(account, bytes);
    }

    private void waitAndReserve(long bytes, String what) {
        long deadline = System.nanoTime() + timeout.toNanos();
        boolean cachesEmptied = false;
        boolean cannotFit = false;
        while (!tryReserve(bytes)) {
            if (cannotFit || System.nanoTime() - deadline > 0) {
                throw shortage(bytes, what);
            }
            boolean onlyJob = account.reserved() < SMALL_JOB_BYTES;
            if (!gc.collectBeforeDecision()) {
                awaitRelease(bytes, what);
            } else if (tryReserve(bytes)) {
                break;
            } else if (!cachesEmptied) {
                caches.clear();
                cachesEmptied = true;
            } else if (onlyJob) {
                cannotFit = true;
            } else {
                awaitRelease(bytes, what);
            }
        }
    }

    /** Reserves for the worst case if that is cheap. Otherwise walks the document to count what the rules select. */
    Reservation reserveForPlan(Excerpt excerpt, List<Rule> rules) {
        Document document = excerpt.document();
        long worst = Estimate.toPlan(document.size(), rules.isEmpty() ? 0 : document.size() / 2);
        if (worst <= account.capacity() / 8 && tryReserve(worst)) {
            return new Reservation(account, worst);
        }
        long selections = Ranking.countSelections(excerpt, rules);
        return reserve(
                Estimate.toPlan(document.size(), selections),
                selections == 0 ? "the plan" : "the plan, whose rules select " + selections + " places,");
    }

    private boolean tryReserve(long bytes) {
        if (bytes > SMALL_JOB_BYTES) {
            return account.tryReserve(bytes);
        }
        account.change(bytes, 0, 0);
        return true;
    }

    private void awaitRelease(long bytes, String what) {
        try {
            account.awaitRelease(RETRY_MILLIS);
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
            throw shortage(bytes, what);
        }
    }

    private Problem shortage(long bytes, String what) {
        return Problem.unavailable(errorMessage(bytes, what, "more than is free"));
    }

    private String errorMessage(long bytes, String what, String why) {
        return what + " needs about " + Sizes.of(bytes) + " of memory, which is " + why + ": the limit is "
                + limits.hard() + " (" + Setting.MEMORY_HARD_LIMIT + ", which follows Java's -Xmx)";
    }
}
