package dev.pjs.frame;

import dev.pjs.document.Document;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Limits;
import dev.pjs.document.Part;
import dev.pjs.frame.late.DraftContent;
import dev.pjs.frame.late.DraftSender;
import dev.pjs.frame.late.FrameOutput;
import dev.pjs.frame.late.FrameSink;
import dev.pjs.frame.late.LateValueScheduler;
import dev.pjs.frame.late.LiveContext;
import dev.pjs.frame.late.OneShotTimer;
import dev.pjs.internal.Internal;
import dev.pjs.priority.Priority;
import dev.pjs.priority.PriorityStrategy;
import dev.pjs.priority.Rule;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The frames of a {@link Draft}, for one reader. Each is cut when it is pulled, from what has the highest priority of all
 * that is ready (P3). The stream has no id and cannot be resumed.
 *
 * <p>Set its options, then read it once: by {@link #writeTo}, {@link #publisher}, {@link #gather}, or {@link #onReady} and
 * {@link #poll}. Any thread may call any method.
 */
public final class LiveStream implements AutoCloseable {
    /** After so many tasks without a frame, a poll returns, so that it cannot monopolize an event loop. */
    private static final int MAX_TASKS_PER_POLL = 4096;

    private final LiveContext context;
    private final FrameQueue frames;
    private final DraftContent draft;
    private final DraftSender root;
    private final OneShotTimer graceTimer = new OneShotTimer();
    private final AtomicBoolean hasReader = new AtomicBoolean();
    private Duration grace = Duration.ZERO;
    private int patchesLeft = Integer.MAX_VALUE;
    private int nextSeq;
    private boolean hasFailureListener;
    private boolean started;
    private boolean closed;

    private LiveStream(DraftContent draft, FrameQueue frames, LiveContext context) {
        this.frames = frames;
        this.context = context;
        this.draft = draft;
        this.root = context.rootSender(draft.deduplicated());
    }

    /** Ranks a draft. {@code dev.pjs.Pjs} does the same with defaults. If this throws, the late values are cancelled. */
    @Internal
    public static LiveStream of(
            Draft draft,
            List<Rule> rules,
            PriorityStrategy strategy,
            int frameBytes,
            Encoding encoding,
            Limits limits) {
        return of(draft, Part.WHOLE, rules, strategy, frameBytes, encoding, limits);
    }

    /** The same for a part of the draft. The late values outside it are cancelled. */
    @Internal
    public static LiveStream of(
            Draft draft,
            Part part,
            List<Rule> rules,
            PriorityStrategy strategy,
            int frameBytes,
            Encoding encoding,
            Limits limits) {
        try {
            if (encoding == Encoding.JSON_PATCH) {
                throw new IllegalArgumentException(
                        "encoding: json-patch (expected plain or packed, since values come late)");
            }
            FrameQueue frames = new FrameQueue(encoding);
            return new LiveStream(
                    draft.content(),
                    frames,
                    new LiveContext(
                            part, List.copyOf(rules), strategy, Plan.checkFrameBytes(frameBytes), frames, limits));
        } catch (RuntimeException refused) {
            draft.content().discard();
            throw refused;
        }
    }

    /**
     * If the stream is a range of rows, how many there are in all. Where the rows are inside a late value, this is empty
     * until the skeleton is ready; where they come from a publisher, it stays empty.
     */
    public synchronized OptionalInt total() {
        return context.total();
    }

    /** Leaves out what is below a priority (R1). A late value that can hold nothing else is never computed. */
    public LiveStream minPriority(Priority priority) {
        return set(() -> context.minPriority = Objects.requireNonNull(priority, "priority"));
    }

    /** Stops after this many patches (R1). */
    public LiveStream maxPatches(int count) {
        if (count < 0) {
            throw new IllegalArgumentException("max_frames: " + count + " (expected 0 or more)");
        }
        return set(() -> patchesLeft = count);
    }

    /**
     * For this long from the start, holds a patch back while a late value of higher priority has given nothing. The default
     * is zero.
     */
    public LiveStream grace(Duration period) {
        if (period.isNegative()) {
            throw new IllegalArgumentException("grace: " + period + " (expected zero or more)");
        }
        return set(() -> grace = period);
    }

    /** How long to wait for a late value, or for a publisher's next item, unless it has its own limit. The default is 30 s. */
    public LiveStream timeout(Duration limit) {
        return set(() -> context.timeout = checkTimeout(limit));
    }

    /** Takes the details of each failed part, which the reader is not given. By default, they go to {@link System.Logger}. */
    public LiveStream onFailure(BiConsumer<JsonPointer, Throwable> listener) {
        return set(() -> {
            context.onFailure = Objects.requireNonNull(listener, "listener");
            hasFailureListener = true;
        });
    }

    /** How many suppliers of this stream may run at once. The default is 16, which leaves threads for other readers. */
    public LiveStream maxSuppliers(int count) {
        if (count < 1) {
            throw new IllegalArgumentException("maxSuppliers: " + count + " (expected 1 or more)");
        }
        return set(() -> context.scheduler.maxComputing = count);
    }

    /**
     * Starts the late values, if that has not been done. The first poll does it otherwise; call this before a stream
     * goes to an event loop, since the results that are available become JSON on this thread.
     */
    public synchronized LiveStream start() {
        if (!started && !closed) {
            started = true;
            if (!grace.isZero()) {
                graceTimer.set(grace, context.scheduler::signalReader);
            }
            root.startAsRoot();
            context.scheduler.processSignals();
        }
        return this;
    }

    /** Sets what to run when a poll that gave null may succeed. It runs on any thread, even inside a poll, and must not block. */
    public void onReady(Runnable wake) {
        if (hasReader.getAndSet(true)) {
            throw new IllegalStateException("a live stream has one reader only");
        }
        context.scheduler.onSignal(wake);
    }

    /** The next frame, or null if none is ready or the stream is closed. Never waits. The last frame closes the stream. */
    public synchronized @Nullable Frame poll() {
        start();
        Frame frame = closed ? null : next();
        if (frame != null) {
            nextSeq++;
            patchesLeft -= frame.type() == Frame.Type.PATCH ? 1 : 0;
            if (frame.isLast()) {
                close();
            }
            if (frame.type() == Frame.Type.SKELETON || frame.type() == Frame.Type.COMPLETE) {
                return frame.withTotal(context.total());
            }
        }
        return frame;
    }

    /** The frames for reactive code, for one subscriber. Its cancellation closes the stream. */
    public Flow.Publisher<Frame> publisher() {
        return new FramePublisher(wake -> {
            onReady(wake);
            return new FramePublisher.Source() {
                @Override
                public @Nullable Frame poll() {
                    return LiveStream.this.poll();
                }

                @Override
                public void close() {
                    LiveStream.this.close();
                }
            };
        });
    }

    /**
     * The whole document, for a reader that wants plain JSON. No thread waits for it: what arrives is merged on the
     * executor. Cancelling the future cancels the late values.
     *
     * <p>The future fails with a {@link PartFailedException} as soon as one part does, with a {@link
     * LimitExceededException} if the whole is too large, or with what the executor throws. The stream is then closed.
     */
    public CompletableFuture<Document> gather(Executor executor) {
        DocumentGatherer gatherer =
                new DocumentGatherer(this, context.limits, Objects.requireNonNull(executor, "executor"));
        synchronized (this) {
            BiConsumer<JsonPointer, Throwable> note = gatherer::noteFailure;
            context.onFailure = hasFailureListener ? note.andThen(context.onFailure) : note;
        }
        return gatherer.start();
    }

    /**
     * Writes the frames as NDJSON, flushing after each and waiting for the next. Leaves the output open, and closes this
     * stream however it ends.
     *
     * @throws InterruptedIOException if the thread is interrupted, or the stream closed, before the last frame
     */
    public void writeTo(OutputStream out) throws IOException {
        write(out, Long.MAX_VALUE);
    }

    /**
     * As {@link #writeTo(OutputStream)}, with an empty line whenever nothing has come for the length of {@code heartbeat}.
     * A servlet learns that its reader has left only when a write fails, so this is what cancels the late values there.
     */
    public void writeTo(OutputStream out, Duration heartbeat) throws IOException {
        if (heartbeat.isNegative() || heartbeat.isZero()) {
            close();
            throw new IllegalArgumentException("heartbeat: " + heartbeat + " (expected more than zero)");
        }
        write(out, TimeUnit.NANOSECONDS.convert(heartbeat));
    }

    private void write(OutputStream out, long heartbeatNanos) throws IOException {
        Semaphore signals = new Semaphore(0);
        onReady(signals::release);
        try {
            for (Frame frame = null; frame == null || !frame.isLast(); ) {
                signals.drainPermits();
                frame = poll();
                if (frame != null) {
                    byte[] line = new byte[frame.size() + 1];
                    frame.copyTo(line, 0);
                    line[frame.size()] = '\n';
                    out.write(line);
                    out.flush();
                } else if (isClosed()) {
                    throw new InterruptedIOException("the stream was closed before its last frame");
                } else if (!signals.tryAcquire(heartbeatNanos, TimeUnit.NANOSECONDS)) {
                    out.write('\n');
                    out.flush();
                }
            }
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted while waiting for a late value");
        } finally {
            close();
        }
    }

    /** Cancels every late value that is still to come. */
    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            graceTimer.stop();
            context.scheduler.cancelAll();
            if (!started) {
                draft.discard();
            }
            context.scheduler.signalReader();
        }
    }

    static Duration checkTimeout(Duration limit) {
        if (limit.isNegative() || limit.isZero()) {
            throw new IllegalArgumentException("timeout: " + limit + " (expected more than zero)");
        }
        return limit;
    }

    private @Nullable Frame next() {
        LateValueScheduler scheduler = context.scheduler;
        FrameOutput output = context.output;
        for (int tasks = 0; output.isEmpty(); tasks++) {
            scheduler.processSignals();
            int priority = scheduler.nextPriority();
            if (!output.isEmpty()) {
                break;
            } else if (tasks == MAX_TASKS_PER_POLL) {
                scheduler.signalReader();
                return null;
            } else if (priority >= 0 && !(graceTimer.isRunning() && scheduler.awaitsFirstChunkAbove(priority))) {
                scheduler.work(output);
            } else if (!scheduler.hasSignals()) {
                output.flush();
                break;
            }
        }
        Frame frame = frames.poll();
        if (frame == null && scheduler.isDone()) {
            return Frame.complete(nextSeq, !context.isWhole());
        }
        boolean cutShort = patchesLeft == 0 && nextSeq > 0 && (frame == null || frame.type() == Frame.Type.PATCH);
        return cutShort ? Frame.complete(nextSeq, true) : frame;
    }

    synchronized boolean isClosed() {
        return closed;
    }

    private synchronized LiveStream set(Runnable change) {
        if (started) {
            throw new IllegalStateException("the stream has started");
        }
        change.run();
        return this;
    }

    /** The frames that have been cut and not yet pulled: as a rule, one. */
    private static final class FrameQueue implements FrameSink {
        private final Encoding encoding;
        private final Queue<Frame> queue = new ArrayDeque<>();

        FrameQueue(Encoding encoding) {
            this.encoding = encoding;
        }

        @Override
        public void skeleton(byte[] json) {
            queue.add(Frame.skeleton(json));
        }

        @Override
        public void patch(int seq, int priority, byte[] json) {
            Frame plain = Frame.written(Frame.Type.PATCH, seq, new Priority(priority), json);
            queue.add(encoding == Encoding.PACKED ? plain.packed() : plain);
        }

        @Override
        public void error(int seq, String code, String message, @Nullable JsonPointer path) {
            queue.add(Frame.error(seq, code, message, path));
        }

        @Override
        public boolean isEmpty() {
            return queue.isEmpty();
        }

        @Nullable
        Frame poll() {
            return queue.poll();
        }
    }
}
