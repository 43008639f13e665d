package dev.pjs.application.resource;

import dev.pjs.application.resource.ResourceEvent.DegradationChanged;
import dev.pjs.application.resource.ResourceEvent.ResourceWarning;
import dev.pjs.application.resource.ResourceProbe.Memory;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import java.time.Clock;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Turns memory and CPU readings into a {@link ResourceStatus}, and emits an event when the level or a warning changes.
 */
final class ResourceMonitor {
    private final Settings settings;
    private final ResourceProbe probe;
    private final MemoryLimits limits;
    private final GcRequester gc;
    private final Clock clock;
    private final LongSupplier nanoTime;
    private final DegradationThresholds thresholds;
    private final UsageTrends trends;
    private volatile ResourceStatus status;

    ResourceMonitor(
            Settings settings,
            ResourceProbe probe,
            MemoryLimits limits,
            GcRequester gc,
            Clock clock,
            LongSupplier nanoTime) {
        if (settings.get(Setting.CPU_HIGH) > settings.get(Setting.CPU_CRITICAL)) {
            throw new IllegalArgumentException("resource_budget.cpu: expected high <= critical");
        }
        this.settings = settings;
        this.probe = probe;
        this.limits = limits;
        this.gc = gc;
        this.clock = clock;
        this.nanoTime = nanoTime;
        this.thresholds = DegradationThresholds.ofMemory(settings);
        this.trends = new UsageTrends(nanoTime.getAsLong());
        Memory memory = probe.memory();
        this.status =
                new ResourceStatus(Degradation.NORMAL, memory.live() + memory.direct(), limits.hard(), 0, Set.of());
    }

    ResourceStatus status() {
        return status;
    }

    /** Takes a reading. Not thread-safe. */
    void sample(Consumer<ResourceEvent> events) {
        ResourceStatus before = status;
        Memory memory = probe.memory();
        long live = memory.live();
        if (isWorse(live, memory.direct())) {
            // The reading may include old garbage, so confirm it with a full collection before degrading.
            boolean collected = gc.collectBeforeDecision();
            memory = collected ? probe.memory() : memory;
            live = Math.min(memory.live(), gc.live());
        } else if (isMemoryLow() && gc.collectToRecheck()) {
            memory = probe.memory();
            live = memory.live();
        }
        long bytes = live + memory.direct();
        double load = limits.load(live, memory.direct());
        trends.add(nanoTime.getAsLong(), probe.cpuLoad(), bytes);
        ResourceStatus now = new ResourceStatus(
                thresholds.next(before.level(), load), bytes, limits.hard(), trends.cpuLoad(), warnings(bytes));
        status = now;
        if (now.level() != before.level()) {
            String message = "memory is at " + percent(load) + " of its limit";
            events.accept(new DegradationChanged(clock.instant(), "memory", before.level(), now.level(), message));
        }
        for (Warning warning : Warning.values()) {
            if (now.warnings().contains(warning) && !before.warnings().contains(warning)) {
                events.accept(new ResourceWarning(clock.instant(), warning, describe(warning)));
            }
        }
    }

    private boolean isWorse(long live, long direct) {
        return !status.level().isAtLeast(thresholds.next(status.level(), limits.load(live, direct)))
                || (live + direct > limits.soft() && !status.warnings().contains(Warning.MEMORY_SOFT_LIMIT));
    }

    private boolean isMemoryLow() {
        return status.level() != Degradation.NORMAL || status.warnings().contains(Warning.MEMORY_SOFT_LIMIT);
    }

    private Set<Warning> warnings(long bytes) {
        Set<Warning> warnings = EnumSet.noneOf(Warning.class);
        for (Warning warning : Warning.values()) {
            double excess = switch (warning) {
                case MEMORY_SOFT_LIMIT -> (double) bytes / limits.soft();
                case MEMORY_GROWTH ->
                    (double) trends.growth()
                            / settings.get(Setting.MEMORY_GROWTH).applyAsLong(limits.hard());
                case CPU_HIGH -> trends.cpuLoad() / settings.get(Setting.CPU_HIGH);
                case CPU_CRITICAL -> trends.cpuLoad() / settings.get(Setting.CPU_CRITICAL);
            };
            if (excess > (status.warnings().contains(warning) ? 1 - settings.get(Setting.HYSTERESIS) : 1)) {
                warnings.add(warning);
            }
        }
        return warnings;
    }

    private String describe(Warning warning) {
        return switch (warning) {
            case MEMORY_SOFT_LIMIT ->
                Sizes.of(status.memoryBytes()) + " of memory are in use: the limit is " + limits.soft() + " ("
                        + Setting.MEMORY_SOFT_LIMIT + ")";
            case MEMORY_GROWTH ->
                "memory is growing by " + Sizes.of(trends.growth()) + " a minute (" + Setting.MEMORY_GROWTH + ")";
            case CPU_HIGH, CPU_CRITICAL -> "the CPU's load is " + percent(status.cpuLoad());
        };
    }

    private static String percent(double part) {
        return Math.round(100 * part) + "%";
    }
}
