package dev.pjs.application.answer;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.Delivery;
import dev.pjs.application.transport.DeliveryMetrics;
import dev.pjs.application.transport.Link;
import java.io.ByteArrayOutputStream;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The batches of a {@link Delivery} as chunks. Whoever polls serves as the delivery's event loop. */
final class FrameChunks implements Chunks, Link {
    /** Holds a few tasks at most, since demand is coalesced and a heartbeat is set only after the last has run. */
    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();

    private final long tickNanos;
    private final Delivery delivery;
    private volatile Runnable wake = () -> {};
    private CompletableFuture<Boolean> timer = CompletableFuture.completedFuture(false);
    private ByteArrayOutputStream batch = new ByteArrayOutputStream();
    private boolean flushed;
    private boolean ended;

    FrameChunks(Body.Frames frames, Settings settings, DeliveryMetrics metrics) {
        this.tickNanos = settings.get(Setting.HEARTBEAT).toNanos() / 2;
        this.delivery = Delivery.start(frames.feed(), this, frames.framing(), this::enqueue, settings, metrics);
        scheduleTick();
    }

    @Override
    public void onReady(Runnable ready) {
        wake = ready;
    }

    @Override
    public byte @Nullable [] poll() {
        if (flushed && !ended) {
            flushed = false;
            delivery.demand();
        }
        for (Runnable task; !flushed && (task = tasks.poll()) != null; ) {
            task.run();
        }
        if (batch.size() == 0) {
            return null;
        }
        byte[] chunk = batch.toByteArray();
        batch = new ByteArrayOutputStream(); // so that an idle watcher holds no buffer
        return chunk;
    }

    @Override
    public boolean hasEnded() {
        return ended && batch.size() == 0;
    }

    @Override
    public void close() {
        wake = () -> {};
        flushed = true;
        delivery.close();
        for (Runnable task; (task = tasks.poll()) != null; ) {
            task.run();
        }
        timer.complete(false);
    }

    @Override
    public boolean isWritable() {
        return !flushed;
    }

    @Override
    public void write(byte[] bytes, int length) {
        batch.write(bytes, 0, length);
    }

    @Override
    public void flush() {
        flushed = true;
    }

    @Override
    public void end() {
        flushed = true;
        ended = true;
    }

    private void enqueue(Runnable task) {
        tasks.add(task);
        wake.run();
    }

    private void scheduleTick() {
        timer = new CompletableFuture<Boolean>().completeOnTimeout(true, tickNanos, TimeUnit.NANOSECONDS);
        var unused = timer.thenAccept(due -> {
            if (due) {
                enqueue(() -> {
                    delivery.tick();
                    scheduleTick();
                });
            }
        });
    }
}
