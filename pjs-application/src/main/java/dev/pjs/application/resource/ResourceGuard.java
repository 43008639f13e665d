package dev.pjs.application.resource;

import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Document;
import dev.pjs.document.Excerpt;
import dev.pjs.document.Part;
import dev.pjs.frame.Plan;
import dev.pjs.internal.Internal;
import dev.pjs.priority.Rule;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides which work may start and how far to degrade, from the use of memory, disk and CPU. Thread-safe. Its owner
 * calls {@link #sample} every {@link #INTERVAL}; a {@link FileJob} does so by itself.
 *
 * <pre>{@code
 * guard.admit(Work.LARGE);
 * try (Reservation memory = guard.reserve(Estimate.toIndex(size), "the document")) {
 *     Document document = Document.read(in, limits);
 *     memory.hold(document.footprint());
 *     ...
 * }
 * }</pre>
 */
@Singleton
public final class ResourceGuard implements Pressure {
    /** How often the probe should be read. */
    public static final Duration INTERVAL = Duration.ofMillis(250);

    private static final Duration PAUSE_WHEN_HIGH = Duration.ofMillis(10);
    private static final Duration PAUSE_WHEN_CRITICAL = Duration.ofMillis(50);

    /** Kinds of new work, by the level from which they are refused. */
    @Internal
    public enum Work {
        /** Any request. Refused in an emergency. */
        ORDINARY(Degradation.EMERGENCY),
        /** A large upload or an export. Refused from the minimal level on. */
        LARGE(Degradation.MINIMAL);

        private final Degradation refusedFrom;

        Work(Degradation refusedFrom) {
            this.refusedFrom = refusedFrom;
        }
    }

    private final Settings settings;
    private final ResourceProbe probe;
    private final Clock clock;
    private final LongSupplier nanoTime;
    private final ResourceMonitor monitor;
    private final DegradationThresholds diskThresholds;
    private final HeapAccount account;
    private final HeapReserver reserver;
    private final CacheLimiter caches = new CacheLimiter();
    private final List<Consumer<? super ResourceEvent>> listeners = new CopyOnWriteArrayList<>();
    private long sampledAt;

    /**
     * A guard at the normal level.
     *
     * @throws IllegalArgumentException if thresholds are out of order; the message names them
     */
    @Inject
    public ResourceGuard(Settings settings, ResourceProbe probe, Clock clock) {
        this(settings, probe, clock, System::nanoTime);
    }

    ResourceGuard(Settings settings, ResourceProbe probe, Clock clock, LongSupplier nanoTime) {
        this.settings = settings;
        this.probe = probe;
        this.clock = clock;
        this.nanoTime = nanoTime;
        MemoryLimits limits = MemoryLimits.of(settings, probe.memory());
        GcRequester gc = new GcRequester(probe, nanoTime);
        monitor = new ResourceMonitor(settings, probe, limits, gc, clock, nanoTime);
        diskThresholds = DegradationThresholds.ofDisk(settings);
        account = new HeapAccount(probe, limits, settings.get(Setting.MEMORY_EMERGENCY));
        reserver = new HeapReserver(account, gc, caches, limits, settings.get(Setting.MEMORY_WAIT));
        sampledAt = nanoTime.getAsLong() - INTERVAL.toNanos();
    }

    /** Reads the probe, changes the level if need be, and raises events. It may wait for a collection. */
    public synchronized void sample() {
        monitor.sample(this::publish);
        sampledAt = nanoTime.getAsLong();
        caches.limit(status().warnings().contains(Warning.MEMORY_SOFT_LIMIT) ? 0 : level().cacheShare());
    }

    /** The last reading. */
    public ResourceStatus status() {
        return monitor.status();
    }

    /** The level of memory. A disk counts only for a {@link FileJob} that writes to it. */
    @Override
    public Degradation level() {
        return status().level();
    }

    @Override
    public Duration bulkPause() {
        if (!settings.get(Setting.CPU_THROTTLE) || !status().warnings().contains(Warning.CPU_HIGH)) {
            return Duration.ZERO;
        }
        return status().warnings().contains(Warning.CPU_CRITICAL) ? PAUSE_WHEN_CRITICAL : PAUSE_WHEN_HIGH;
    }

    /** Throws a {@link Problem} of status 503 if such work may not begin at this level. Never blocks. */
    @Internal
    public void admit(Work work) {
        if (level().isAtLeast(work.refusedFrom)) {
            throw Problem.unavailable((work == Work.LARGE ? "no large upload or export" : "no new work")
                    + " is taken, since " + shortage(work.refusedFrom));
        }
    }

    /**
     * Reserves heap for a job that is about to allocate it. If there is not enough, it collects garbage, empties the
     * caches, and waits for other jobs up to {@code resource_budget.memory.wait}, so do not call it on an event loop.
     *
     * @param what how a refusal names the job, such as {@code "the document"}
     * @throws Problem of status 413 if so much could never fit, or 503 if it does not now
     */
    @Internal
    public Reservation reserve(long bytes, String what) {
        return reserver.reserve(bytes, what);
    }

    /** As {@link #reserve}, for an event loop: it takes only what is known to be free, and never blocks. */
    @Internal
    public Reservation reserveNow(long bytes, String what) {
        return reserver.reserveNow(bytes, what);
    }

    /** Plans a document by these rules, within a reservation. Waits and throws as {@link #reserve} does. */
    @Internal
    public Plan plan(Document document, List<Rule> rules, Function<Document, Plan> planner) {
        return plan(Part.WHOLE.cut(document), rules, () -> planner.apply(document));
    }

    /** The same for a part of a document. */
    @Internal
    public Plan plan(Excerpt excerpt, List<Rule> rules, Supplier<Plan> planner) {
        try (Reservation memory = reserver.reserveForPlan(excerpt, rules)) {
            Plan plan = planner.get();
            memory.closeRetaining(plan.footprint());
            return plan;
        }
    }

    /** Reserves the memory for ranking a document by these rules, for work that makes no {@link Plan}. */
    @Internal
    public Reservation reserveForRanking(Document document, List<Rule> rules) {
        return reserver.reserveForPlan(Part.WHOLE.cut(document), rules);
    }

    /** Throws the 413 of {@link #reserve}, so that a job that could never fit is refused before its input is read. */
    @Internal
    public void checkFits(long bytes, String what) {
        reserver.checkFits(bytes, what);
    }

    /** The bytes of all open reservations. */
    @Internal
    public long reservedBytes() {
        return account.reserved();
    }

    /**
     * Checks that a long write may start, and returns the job that keeps checking while it runs.
     *
     * @param file where it writes, or null if not to a disk, as to a pipe
     * @param expectedBytes how much at least, or 0 if that is unknown
     * @throws IOException if memory or disk is too short; the message says which, and names the setting
     */
    @Internal
    public FileJob startFileJob(@Nullable Path file, long expectedBytes) throws IOException {
        FileJob job = new FileJob(this, probe, settings, clock, diskThresholds, file);
        job.check(expectedBytes);
        return job;
    }

    /**
     * Registers a cache to shrink when memory is low. It is told the fraction of its budget that it may fill, from 0 to
     * 1, now and at each change.
     */
    @Internal
    public void registerCache(DoubleConsumer cache) {
        caches.add(cache);
    }

    /** Adds a listener, which is called on the thread that took the reading and must not block. */
    public void onEvent(Consumer<? super ResourceEvent> listener) {
        listeners.add(listener);
    }

    synchronized void sampleIfStale() {
        if (nanoTime.getAsLong() - sampledAt >= INTERVAL.toNanos()) {
            sample();
        }
    }

    void publish(ResourceEvent event) {
        listeners.forEach(listener -> listener.accept(event));
    }

    String shortage(Degradation level) {
        Setting<Double> threshold = level == Degradation.EMERGENCY ? Setting.MEMORY_EMERGENCY : Setting.MEMORY_MINIMAL;
        return "memory is short, at " + Sizes.of(status().memoryBytes()) + " of " + Sizes.of(status().memoryLimit())
                + ": the limit is " + Math.round(100 * settings.get(threshold)) + "% (" + threshold + ")";
    }
}
