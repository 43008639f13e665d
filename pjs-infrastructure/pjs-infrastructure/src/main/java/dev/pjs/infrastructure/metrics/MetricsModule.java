package dev.pjs.infrastructure.metrics;

import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import dev.pjs.application.monitoring.ServerMetrics;
import dev.pjs.internal.Internal;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.config.MeterFilter;
import io.micrometer.core.instrument.distribution.DistributionStatisticConfig;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import jakarta.inject.Singleton;
import java.util.stream.DoubleStream;

/**
 * Binds {@link ServerMetrics} to Micrometer, and the {@link MeterRegistry} in which other adapters keep metrics of their
 * own. Needs the {@code SessionStore} and the {@code ResourceGuard}.
 */
@Internal
public final class MetricsModule extends AbstractModule {
    @Override
    protected void configure() {
        bind(ServerMetrics.class).to(PrometheusMetrics.class);
        bind(MeterRegistry.class).to(PrometheusMeterRegistry.class);
    }

    @Provides
    @Singleton
    static PrometheusMeterRegistry registry() {
        PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        registry.config().meterFilter(new DurationBuckets());
        return registry;
    }

    /** Makes each timer of PJS a histogram, all with the same buckets. */
    private static final class DurationBuckets implements MeterFilter {
        private static final double[] NANOS = DoubleStream.of(
                        1, 5, 10, 25, 50, 100, 250, 500, 1000, 2500, 10_000, 60_000)
                .map(millis -> millis * 1e6)
                .toArray();

        @Override
        public DistributionStatisticConfig configure(Meter.Id id, DistributionStatisticConfig config) {
            if (id.getType() != Meter.Type.TIMER || !id.getName().startsWith("pjs.")) {
                return config;
            }
            return DistributionStatisticConfig.builder()
                    .serviceLevelObjectives(NANOS)
                    .build()
                    .merge(config);
        }
    }
}
