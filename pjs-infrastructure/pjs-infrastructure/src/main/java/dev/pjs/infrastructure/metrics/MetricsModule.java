package dev.pjs.infrastructure.metrics;

import com.google.inject.AbstractModule;
import dev.pjs.application.monitoring.ServerMetrics;
import dev.pjs.internal.Internal;

/** Binds {@link ServerMetrics} to Micrometer. Needs the {@code SessionStore} and the {@code ResourceGuard}. */
@Internal
public final class MetricsModule extends AbstractModule {
    @Override
    protected void configure() {
        bind(ServerMetrics.class).to(PrometheusMetrics.class);
    }
}
