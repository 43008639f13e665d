package dev.pjs.topic;

import dev.pjs.document.Document;
import dev.pjs.frame.Frame;
import dev.pjs.internal.Internal;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.util.Collections;
import java.util.Iterator;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The frames of a {@link Topic}, for one reader. It has no queue: when it has given all of one load or update, it gets a
 * single update from there to the newest version (U8).
 *
 * <p>Read it once: by {@link #writeTo}, or by {@link #onReady} and {@link #poll}, which need no thread. Close it if you
 * stop before its last frame. Any thread may call any method.
 */
public final class TopicReader implements AutoCloseable {
    private static final long HEARTBEAT_SECONDS = 15;

    private final Topic topic;
    private final VersionStore store;
    private final Object resource;
    private final Encoder encoder;
    private final boolean watches;
    private volatile @Nullable Runnable wake;

    private Iterator<Frame> frames = Collections.emptyIterator();
    private @Nullable String loadId;
    private String held;
    private OptionalInt total = OptionalInt.empty();

    /**
     * The content of the held version, while that is the topic's newest or the one before. So a reader that keeps up
     * never loses its base, and a stalled one keeps no old version beyond the store's budget.
     */
    private @Nullable Document base;

    private int changesMissed;
    private long revisionSeen;
    private boolean begun;
    private boolean computing;
    private @Nullable Frame end;
    private boolean closed;

    TopicReader(Topic topic, VersionStore store, Object resource, Encoder encoder, String held, boolean watches) {
        this.topic = topic;
        this.store = store;
        this.resource = resource;
        this.encoder = encoder;
        this.held = Objects.requireNonNull(held, "version");
        this.watches = watches;
    }

    /** Begins with a step that the caller has computed, to this revision. Call it before the first poll. */
    @Internal
    public synchronized void beginWith(Step step, Revision revision) {
        revisionSeen = revision.number();
        adopt(step);
    }

    /** Sets what to run when a poll that gave null may succeed. It runs on any thread, even inside a poll, and must not block. */
    public synchronized void onReady(Runnable ready) {
        if (wake != null) {
            throw new IllegalStateException("a topic reader is read only once");
        }
        wake = ready;
        if (!closed) {
            topic.add(this);
        }
    }

    /** The next frame, or null if none is ready or the reader is closed. Never waits. The last frame closes the reader. */
    public synchronized @Nullable Frame poll() {
        if (!closed && !frames.hasNext() && end == null && !computing) {
            advance();
        }
        Frame frame = closed ? null : frames.hasNext() ? frames.next() : end;
        if (frame != null && isLast(frame)) {
            close();
        } else if (!frames.hasNext()) {
            frames = Collections.emptyIterator(); // or a reader that stalls here would keep this version in memory
        }
        return frame;
    }

    /** Whether the stream ends with this frame. A watch goes on after {@code complete}, and ends only with an error (U10). */
    public boolean isLast(Frame frame) {
        return frame.isLast() && !(watches && frame.type() == Frame.Type.COMPLETE);
    }

    /** The id of the whole load that is being read, if it is one. */
    @Internal
    public synchronized Optional<String> loadId() {
        return Optional.ofNullable(loadId);
    }

    /** Whether it is in the middle of a version that has been replaced twice, and so may alone keep it in memory. */
    @Internal
    public synchronized boolean isFarBehind() {
        return base == null && frames.hasNext();
    }

    /** Ends the stream with an {@code error} frame, after the load or update that is under way. */
    public void end(String code, String message) {
        synchronized (this) {
            end = end != null ? end : Frame.error(0, code, message);
        }
        signal();
    }

    /**
     * Writes the frames as NDJSON, flushing after each and waiting for the next. After 15 seconds without one it writes an
     * empty line, which is how it learns that an idle reader has gone. Leaves the output open, and closes this reader
     * however it ends.
     *
     * @throws InterruptedIOException if the thread is interrupted, or the reader closed, before the last frame
     */
    public void writeTo(OutputStream out) throws IOException {
        Semaphore signals = new Semaphore(0);
        onReady(() -> signals.release(signals.availablePermits() == 0 ? 1 : 0));
        try {
            for (Frame frame = null; frame == null || !isLast(frame); ) {
                signals.drainPermits();
                frame = poll();
                if (frame != null) {
                    byte[] line = new byte[frame.size() + 1];
                    frame.copyTo(line, 0);
                    line[frame.size()] = '\n';
                    out.write(line);
                    out.flush();
                } else if (isClosed()) {
                    throw new InterruptedIOException("the reader was closed before its last frame");
                } else if (!signals.tryAcquire(HEARTBEAT_SECONDS, TimeUnit.SECONDS)) {
                    out.write('\n');
                    out.flush();
                }
            }
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted while waiting for a version");
        } finally {
            close();
        }
    }

    /** Stops reading, without a last frame. */
    @Override
    public void close() {
        synchronized (this) {
            closed = true;
            frames = Collections.emptyIterator();
            base = null;
            topic.remove(this);
        }
        signal();
    }

    void topicChanged() {
        synchronized (this) {
            if (base != null && ++changesMissed > 1) {
                store.keep(resource, base);
                base = null;
            }
        }
        signal();
    }

    /** Asks for the step to the newest revision, if there is one that the reader has not seen. */
    private void advance() {
        Topic.State state = topic.state();
        Revision newest = state.revision();
        if (newest == null || newest.number() == revisionSeen) {
            end = state.end();
            return;
        }
        revisionSeen = newest.number();
        computing = true;
        if (base != null) {
            // The client may lose the connection before this step ends, and ask from the same base again.
            store.keep(resource, base);
        }
        Document known = base != null ? base : store.base(resource, held);
        var unused = store.stepLater(held, known, newest, encoder).whenComplete(this::stepped);
    }

    private void stepped(@Nullable Step step, @Nullable Throwable failure) {
        synchronized (this) {
            computing = false;
            if (closed || end != null) {
                return;
            } else if (step != null) {
                adopt(step);
            } else {
                Throwable cause = Objects.requireNonNull(failure);
                end = encoder.errorOf(
                        cause instanceof CompletionException && cause.getCause() != null ? cause.getCause() : cause);
            }
        }
        signal();
    }

    private void adopt(Step step) {
        String version = step.document().version();
        if (!begun || !version.equals(held) || !step.total().equals(total)) {
            frames = step.frames().iterator();
            loadId = step.id();
            store.sending(resource, step);
        }
        begun = true;
        held = version;
        total = step.total();
        base = step.document();
        changesMissed = 0;
    }

    private synchronized boolean isClosed() {
        return closed;
    }

    private void signal() {
        Runnable ready = wake;
        if (ready != null) {
            ready.run();
        }
    }
}
