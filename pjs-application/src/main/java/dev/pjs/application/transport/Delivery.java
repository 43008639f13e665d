package dev.pjs.application.transport;

import dev.pjs.application.request.Problem;
import dev.pjs.application.resource.Pressure;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.frame.Frame;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends the frames of one or more streams over one {@link Link}. It pulls frames while the link is writable,
 * interleaves streams by priority between whole frames, flushes urgent frames at once and batches the rest.
 *
 * A transport must call {@link #demand} when the link is writable again, and {@link #close} when the reader has
 * disconnected. Every method may be called from any thread and returns at once; the work runs on the executor.
 */
public final class Delivery implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Delivery.class);

    /** Why a batch has ended. */
    private enum BatchEnd {
        /** It is full of frames that are not urgent. */
        FULL,
        /** The reader should have its frames now, and more may be ready. */
        FLUSH,
        /** No frame is ready. */
        IDLE
    }

    private final Feed feed;
    private final Link link;
    private final FrameOutput output;
    private final Executor executor;
    private final Settings settings;
    private final DeliveryMetrics metrics;
    private final List<ActiveStream> streams = new ArrayList<>();
    private final StreamScheduler scheduler = new StreamScheduler();
    private final FlushPolicy flushPolicy;
    private final AtomicBoolean writeScheduled = new AtomicBoolean();
    private final AtomicBoolean delayScheduled = new AtomicBoolean();
    private boolean feedClosed;
    private boolean closed;
    private boolean idle = true;

    Delivery(
            Feed feed,
            Link link,
            Framing framing,
            Executor executor,
            Settings settings,
            DeliveryMetrics metrics,
            Pressure pressure,
            LongSupplier nanoTime) {
        this.feed = feed;
        this.link = link;
        this.output = new FrameOutput(link, framing, feed.position().orElse(null));
        this.executor = executor;
        this.settings = settings;
        this.metrics = metrics;
        this.flushPolicy = new FlushPolicy(pressure, nanoTime);
    }

    /**
     * Starts delivering a feed.
     *
     * @param executor runs tasks one at a time and in order, never inside {@code execute}: an event loop, say
     */
    public static Delivery start(
            Feed feed, Link link, Framing framing, Executor executor, Settings settings, DeliveryMetrics metrics) {
        return start(feed, link, framing, executor, settings, metrics, Pressure.NONE);
    }

    /**
     * Starts a delivery that uses smaller batches while memory is low, and pauses between low-priority batches while
     * the CPU is throttled.
     */
    public static Delivery start(
            Feed feed,
            Link link,
            Framing framing,
            Executor executor,
            Settings settings,
            DeliveryMetrics metrics,
            Pressure pressure) {
        Delivery delivery = new Delivery(feed, link, framing, executor, settings, metrics, pressure, System::nanoTime);
        try {
            feed.start(delivery);
        } catch (RuntimeException | Error failure) {
            delivery.refuse(null, Problem.of(failure));
            delivery.finish();
        }
        return delivery;
    }

    /**
     * Delivers a feed to a blocking stream, on this thread, with heartbeats. Returns when the feed has ended, and leaves the
     * stream open. This is all that a thread-per-request server needs.
     *
     * @throws IOException if the reader has gone; the feed and its streams are closed by then
     */
    public static void writeTo(OutputStream out, Feed feed, Framing framing, Settings settings) throws IOException {
        new BlockingLink(out).deliver(feed, framing, settings);
    }

    /** Adds a stream whose frames carry no {@code stream} field. */
    public void add(FrameSource source) {
        open(null, source);
    }

    /**
     * Adds a stream whose frames carry this name. If the name is in use or there are too many, the reader is told so.
     */
    public void add(String name, FrameSource source) {
        open(name, source);
    }

    /** Sends one {@code error} frame, for a stream that could not be opened or, without a name, about no stream. */
    public void refuse(@Nullable String name, Problem problem) {
        run(() -> sendError(name, problem));
    }

    /** Pauses a stream. Like {@link #resume} and {@link #cancel}, does nothing if there is no such stream. */
    public void pause(String name) {
        updateStream(name, stream -> stream.paused = true);
    }

    /** Lets a paused stream go on. */
    public void resume(String name) {
        updateStream(name, stream -> stream.paused = false);
    }

    /** Ends a stream with an {@code error} frame of code {@code cancelled}. */
    public void cancel(String name) {
        updateStream(
                name, stream -> stream.fail(new Problem(410, "cancelled", "the stream was cancelled by its reader")));
    }

    /**
     * Takes no more streams, and ends the link when those under way have ended. Also the way to shut down gracefully.
     */
    public void finish() {
        run(this::closeFeed);
    }

    /** Says that the link is writable again, or that a stream has a frame ready. */
    public void demand() {
        if (writeScheduled.compareAndSet(false, true)) {
            submit(this::writeBatch, () -> {});
        }
    }

    /** Writes a heartbeat if nothing has been written since the last call. Call it twice in each heartbeat interval. */
    public void tick() {
        run(() -> {
            if (idle && link.isWritable()) {
                output.heartbeat();
            }
            idle = !idle;
        });
    }

    /** Says that the reader has gone. Closes the feed and every stream, and calls the link no more. */
    @Override
    public void close() {
        submit(this::release, this::release);
    }

    private void open(@Nullable String name, FrameSource source) {
        Runnable opening = () -> {
            int maxStreams = settings.get(Setting.MAX_STREAMS_PER_CONNECTION);
            if (closed) {
                source.close();
            } else if (feedClosed || streams.size() >= maxStreams || isInUse(name)) {
                source.close();
                sendError(name, openError(name));
            } else {
                addStream(name, source);
            }
            demand();
        };
        submit(opening, source::close);
    }

    private Problem openError(@Nullable String name) {
        if (isInUse(name)) {
            return new Problem(409, "stream_name_in_use", "the stream '" + name + "' is still under way");
        }
        return feedClosed
                ? Problem.unavailable("the connection is closing")
                : new Problem(
                        409,
                        "too_many_streams",
                        settings.refusal(Setting.MAX_STREAMS_PER_CONNECTION, "the connection has too many streams"));
    }

    private void sendError(@Nullable String name, Problem problem) {
        if (streams.size() >= 2L * settings.get(Setting.MAX_STREAMS_PER_CONNECTION) + 16) {
            // The client causes errors faster than it reads them. End the connection so that the list stays bounded.
            release();
            link.end();
        } else {
            // An error under a name that is in use would look like the end of that stream.
            addStream(isInUse(name) ? null : name, () -> problem.toFrame(0));
        }
    }

    private void addStream(@Nullable String name, FrameSource source) {
        ActiveStream stream = new ActiveStream(name, source);
        streams.add(stream);
        metrics.streamOpened();
        stream.start(this::demand);
    }

    private boolean isInUse(@Nullable String name) {
        return name != null && streams.stream().anyMatch(stream -> name.equals(stream.name));
    }

    private void updateStream(String name, Consumer<ActiveStream> action) {
        run(() -> streams.stream().filter(stream -> name.equals(stream.name)).forEach(action));
    }

    /** Writes one batch, then gives the thread back to its other connections. */
    private void writeBatch() {
        writeScheduled.set(false);
        if (closed || !link.isWritable()) {
            return;
        }
        flushPolicy.drained();
        output.begin();
        BatchEnd end = fillBatch();
        if (feedClosed && streams.isEmpty()) {
            release();
            output.end();
            return;
        }
        flush(end == BatchEnd.FULL);
        if (end != BatchEnd.IDLE && link.isWritable()) {
            demand();
        }
    }

    /** Writes frames until a flush is due or none is ready. */
    private BatchEnd fillBatch() {
        for (ActiveStream stream = scheduler.next(streams); stream != null; stream = scheduler.next(streams)) {
            long start = System.nanoTime();
            Frame frame = Objects.requireNonNull(stream.peek());
            if (flushPolicy.flushesBefore(frame)) {
                return BatchEnd.FLUSH;
            }
            long delay = flushPolicy.delayBefore(frame);
            if (delay > 0) {
                demandAfter(delay);
                // The scheduler may have picked this stream for fairness, while another has a frame that need not wait.
                return streams.stream().anyMatch(this::canSendNow) ? BatchEnd.FLUSH : BatchEnd.IDLE;
            }
            int bytes = output.write(frame, stream);
            metrics.frameWritten(bytes, System.nanoTime() - start);
            stream.advance(frame);
            idle = false;
            if (stream.ending) {
                stream.failureOf(frame).ifPresent(link::failed);
                remove(stream);
            }
            if (flushPolicy.flushesAfter(frame, bytes) || !link.isWritable()) {
                return flushPolicy.endsInBulk() ? BatchEnd.FULL : BatchEnd.FLUSH;
            }
        }
        return BatchEnd.IDLE;
    }

    private boolean canSendNow(ActiveStream stream) {
        Frame next = stream.peek();
        return next != null && flushPolicy.delayBefore(next) <= 0;
    }

    /** Schedules a write after a delay without blocking, so urgent frames and other connections are still served. */
    private void demandAfter(long nanos) {
        if (delayScheduled.compareAndSet(false, true)) {
            CompletableFuture.delayedExecutor(nanos, TimeUnit.NANOSECONDS, Runnable::run)
                    .execute(() -> {
                        delayScheduled.set(false);
                        demand();
                    });
        }
    }

    private void flush(boolean fullBatch) {
        if (!flushPolicy.isEmpty()) {
            flushPolicy.flushing();
            if (fullBatch) {
                flushPolicy.held(link.flushBatch());
            } else {
                link.flush();
            }
        }
    }

    private void remove(ActiveStream stream) {
        streams.remove(stream);
        stream.close();
        metrics.streamClosed();
    }

    private void closeFeed() {
        if (!feedClosed) {
            feedClosed = true;
            try {
                feed.close();
            } catch (RuntimeException failure) {
                LOG.warn("A feed failed to close", failure);
            }
            if (!closed && streams.isEmpty() && output.isEmpty()) {
                sendError(null, Problem.unavailable("the connection is closing before any stream has begun"));
            }
        }
    }

    private void release() {
        closed = true;
        List.copyOf(streams).forEach(this::remove);
        closeFeed();
    }

    /**
     * Applies a change on the executor, then schedules a write. A write that was queued earlier would not see the
     * change.
     */
    private void run(Runnable change) {
        submit(
                () -> {
                    if (!closed) {
                        change.run();
                        demand();
                    }
                },
                () -> {});
    }

    private void abort(Throwable failure) {
        if (failure instanceof UncheckedIOException) {
            LOG.debug("The reader has gone", failure);
        } else {
            LOG.warn("A delivery failed", failure);
        }
        try {
            release();
            link.failed(failure.toString());
        } finally {
            link.abort();
        }
    }

    private void submit(Runnable task, Runnable ifStopped) {
        try {
            executor.execute(() -> {
                try {
                    task.run();
                } catch (RuntimeException | Error failure) {
                    abort(failure);
                }
            });
        } catch (RejectedExecutionException stopped) {
            ifStopped.run();
        }
    }
}
