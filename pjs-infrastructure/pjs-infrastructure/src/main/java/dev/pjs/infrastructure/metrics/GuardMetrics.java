package dev.pjs.infrastructure.metrics;

import dev.pjs.application.resource.Degradation;
import dev.pjs.application.resource.ResourceEvent.DegradationChanged;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.resource.Warning;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;

/** Metrics of the {@link ResourceGuard}: memory, CPU load, warnings and the degradation level. */
record GuardMetrics(ResourceGuard guard) implements MeterBinder {

    @Override
    @SuppressWarnings("EnumOrdinal") // the levels are declared in order
    public void bindTo(MeterRegistry registry) {
        Gauge.builder("pjs.degradation.level", () -> guard.level().ordinal())
                .description("0 normal, 1 reduced, 2 minimal, 3 emergency")
                .register(registry);
        Gauge.builder("pjs.memory.usage.bytes", () -> guard.status().memoryBytes())
                .description("Heap that is live after collection, plus direct buffers")
                .register(registry);
        Gauge.builder("pjs.memory.limit.bytes", () -> guard.status().memoryLimit())
                .description("The hard limit on memory")
                .register(registry);
        Gauge.builder("pjs.memory.reserved.bytes", guard::reservedBytes)
                .description("Heap that is set aside for jobs under way")
                .register(registry);
        Gauge.builder("pjs.cpu.load", () -> guard.status().cpuLoad())
                .description("From 0 to 1, averaged over about ten seconds")
                .register(registry);
        for (Warning warning : Warning.values()) {
            Gauge.builder(
                            "pjs.resource.warning",
                            () -> guard.status().warnings().contains(warning) ? 1 : 0)
                    .description("1 while the warning applies")
                    .tag("warning", warning.toString())
                    .register(registry);
        }
        for (Degradation level : Degradation.values()) {
            Counter entries = Counter.builder("pjs.degradation.changes")
                    .description("Changes to a level, which may be over before the next scrape")
                    .tag("to", level.toString())
                    .register(registry);
            guard.onEvent(event -> {
                if (event instanceof DegradationChanged change && change.to() == level) {
                    entries.increment();
                }
            });
        }
    }
}
