package dev.pjs.transport.netty.server;

import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import dev.pjs.application.resource.Degradation;
import dev.pjs.application.resource.ResourceEvent;
import dev.pjs.application.resource.ResourceEvent.DegradationChanged;
import dev.pjs.application.resource.ResourceEvent.ResourceWarning;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.resource.ResourceProbe;
import dev.pjs.application.resource.Warning;
import dev.pjs.application.session.EventBus;
import dev.pjs.application.settings.Settings;
import dev.pjs.infrastructure.resource.JvmProbe;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.ByteBufAllocatorMetric;
import io.netty.buffer.ByteBufAllocatorMetricProvider;
import io.netty.buffer.UnpooledByteBufAllocator;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Provides the server's resource guard, which also counts Netty's direct buffers, and logs and publishes its events. */
final class GuardModule extends AbstractModule {
    private static final Logger LOG = LoggerFactory.getLogger(ResourceGuard.class);

    @Provides
    @Singleton
    static ResourceProbe probe() {
        List<ByteBufAllocatorMetric> pools = Stream.of(ByteBufAllocator.DEFAULT, UnpooledByteBufAllocator.DEFAULT)
                .distinct()
                .map(allocator -> ((ByteBufAllocatorMetricProvider) allocator).metric())
                .toList();
        return new JvmProbe(() -> pools.stream()
                .mapToLong(ByteBufAllocatorMetric::usedDirectMemory)
                .sum());
    }

    @Provides
    @Singleton
    static ResourceGuard guard(Settings settings, ResourceProbe probe, Clock clock, EventBus bus) {
        ResourceGuard guard = new ResourceGuard(settings, probe, clock);
        guard.onEvent(GuardModule::log);
        guard.onEvent(bus::publish);
        return guard;
    }

    private static void log(ResourceEvent event) {
        if (event instanceof DegradationChanged change) {
            LOG.atLevel(change.to() == Degradation.NORMAL ? Level.INFO : Level.WARN)
                    .log("Degradation is now {}, was {}: {}", change.to(), change.from(), change.message());
        } else if (event instanceof ResourceWarning sign) {
            boolean busy = sign.warning() == Warning.CPU_HIGH || sign.warning() == Warning.CPU_CRITICAL;
            LOG.atLevel(busy ? Level.INFO : Level.WARN).log("Noticed {}: {}", sign.warning(), sign.message());
        }
    }
}
