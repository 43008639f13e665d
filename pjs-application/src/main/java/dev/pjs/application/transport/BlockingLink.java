package dev.pjs.application.transport;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A link over a blocking stream. The calling thread serves as the delivery's event loop. */
final class BlockingLink implements Link {
    private final OutputStream out;

    /** Holds a few tasks for each stream at most, since demand is coalesced. */
    private final Queue<Runnable> tasks = new ArrayDeque<>();

    private boolean stopped;
    private boolean ended;
    private @Nullable IOException failure;

    BlockingLink(OutputStream out) {
        this.out = new BufferedOutputStream(out);
    }

    void deliver(Feed feed, Framing framing, Settings settings) throws IOException {
        long tick = settings.get(Setting.HEARTBEAT).toNanos() / 2;
        Delivery delivery = Delivery.start(feed, this, framing, this::enqueue, settings, DeliveryMetrics.NONE);
        try {
            while (!ended && failure == null) {
                Runnable task = await(tick);
                (task != null ? task : (Runnable) delivery::tick).run();
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            failure = new InterruptedIOException("interrupted while a stream was waiting");
        } finally {
            delivery.close();
            for (Runnable task = nextOrStop(); task != null; task = nextOrStop()) {
                task.run();
            }
        }
        if (failure != null) {
            throw failure;
        }
    }

    private synchronized void enqueue(Runnable task) {
        if (stopped) {
            throw new RejectedExecutionException();
        }
        tasks.add(task);
        notifyAll();
    }

    private synchronized @Nullable Runnable await(long nanos) throws InterruptedException {
        long deadline = System.nanoTime() + nanos;
        while (tasks.isEmpty() && deadline - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
        }
        return tasks.poll();
    }

    private synchronized @Nullable Runnable nextOrStop() {
        stopped = tasks.isEmpty();
        return tasks.poll();
    }

    @Override
    public boolean isWritable() {
        return failure == null;
    }

    @Override
    public void write(byte[] bytes, int length) {
        try {
            out.write(bytes, 0, length);
        } catch (IOException | RuntimeException gone) {
            throw fail(gone);
        }
    }

    @Override
    public void flush() {
        try {
            out.flush();
        } catch (IOException | RuntimeException gone) {
            throw fail(gone);
        }
    }

    @Override
    public void end() {
        flush();
        ended = true;
    }

    @Override
    public void abort() {
        if (failure == null) {
            failure = new IOException("the delivery failed; the log says why");
        }
    }

    private UncheckedIOException fail(Exception cause) {
        failure = cause instanceof IOException io ? io : new IOException(cause);
        return new UncheckedIOException(failure);
    }
}
