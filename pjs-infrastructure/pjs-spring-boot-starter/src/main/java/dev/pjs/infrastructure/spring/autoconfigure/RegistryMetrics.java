package dev.pjs.infrastructure.spring.autoconfigure;

import dev.pjs.application.transport.DeliveryMetrics;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.concurrent.atomic.LongAdder;
import org.springframework.beans.factory.BeanFactory;

/** The metrics of streams in the application's registry, under the names that the PJS server gives them. */
final class RegistryMetrics implements DeliveryMetrics {
    private final MeterRegistry registry;
    private final LongAdder streams = new LongAdder();
    private final Counter frames;
    private final Counter bytes;

    private RegistryMetrics(MeterRegistry registry) {
        this.registry = registry;
        this.frames = Counter.builder("pjs.frames.processed")
                .description("Frames written")
                .register(registry);
        this.bytes = Counter.builder("pjs.bytes.streamed")
                .description("Bytes of frames, before compression")
                .register(registry);
        Gauge.builder("pjs.active.streams", streams, LongAdder::sum)
                .description("Streams that are being delivered")
                .register(registry);
    }

    /** Records nothing if the application has no registry. */
    static DeliveryMetrics of(BeanFactory beans) {
        MeterRegistry registry = beans.getBeanProvider(MeterRegistry.class).getIfUnique();
        return registry == null ? NONE : new RegistryMetrics(registry);
    }

    @Override
    public void streamOpened() {
        streams.increment();
    }

    @Override
    public void streamClosed() {
        streams.decrement();
    }

    @Override
    public void frameWritten(int size, long nanos) {
        frames.increment();
        bytes.increment(size);
    }

    @Override
    public void updateFellBack(String cause) {
        registry.counter("pjs.update.fallbacks", "cause", cause).increment();
    }
}
