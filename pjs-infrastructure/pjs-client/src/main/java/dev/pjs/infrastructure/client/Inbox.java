package dev.pjs.infrastructure.client;

import dev.pjs.infrastructure.client.PjsException.Kind;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * What one connection delivers, as a stream to block on, with the idle timeout. The next delivery is asked for only when
 * the last has been read, so a slow reader slows the sender, and its own time never counts as silence.
 */
final class Inbox extends InputStream {
    private static final long NANOS_BETWEEN_PROBES = 500_000_000;

    private final Duration idleTimeout;
    private final Runnable probe;
    private final Deque<ByteBuffer> unread = new ArrayDeque<>();
    private final CompletableFuture<Runnable> demand = new CompletableFuture<>();
    private final CompletableFuture<Boolean> abandoned = new CompletableFuture<>();

    // The connection's threads reach these too, under this object's lock.
    private @Nullable List<ByteBuffer> delivery;
    private @Nullable Throwable failure;
    private boolean ended;

    Inbox(Duration idleTimeout) {
        this(idleTimeout, () -> {});
    }

    /** Runs the probe now and then while a read waits in silence. */
    Inbox(Duration idleTimeout, Runnable probe) {
        this.probe = probe;
        this.idleTimeout = idleTimeout;
    }

    /** Says how to ask for one more delivery. */
    void pullWith(Runnable request) {
        demand.complete(request);
    }

    /** Says what to do if this is closed before the sender has ended, or has been so already. */
    void onAbandoned(Runnable abort) {
        var unused = abandoned.thenRun(abort);
    }

    /** A delivery without bytes is a sign of life. */
    synchronized void deliver(List<ByteBuffer> buffers) {
        delivery = buffers;
        notifyAll();
    }

    synchronized void end(@Nullable Throwable cause) {
        if (!ended) {
            ended = true;
            failure = cause;
            demand.complete(() -> {});
            notifyAll();
        }
    }

    /** Waits for a step of opening the connection, under the same timeout. */
    <T> T await(CompletableFuture<T> step) throws IOException {
        try {
            return step.get(idleTimeout.toNanos(), TimeUnit.NANOSECONDS);
        } catch (ExecutionException failed) {
            throw asIo(failed.getCause() == null ? failed : failed.getCause());
        } catch (TimeoutException silent) {
            throw silence();
        } catch (InterruptedException closed) {
            throw new InterruptedIOException();
        }
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] destination, int offset, int length) throws IOException {
        while (length > 0) {
            ByteBuffer buffer = unread.peek();
            if (buffer == null && !fetch(idleTimeout)) {
                return -1;
            } else if (buffer != null && buffer.hasRemaining()) {
                int count = Math.min(length, buffer.remaining());
                buffer.get(destination, offset, count);
                return count;
            } else if (buffer != null) {
                unread.pop();
            }
        }
        return 0;
    }

    /** Gives the sender a moment to end by itself, so that the connection can be used again. */
    void awaitEnd(Duration patience) throws IOException {
        long deadline = System.nanoTime() + patience.toNanos();
        while (System.nanoTime() - deadline < 0 && fetch(patience)) {
            unread.clear();
        }
    }

    @Override
    public void close() {
        synchronized (this) {
            if (ended && failure == null) {
                return;
            }
        }
        abandoned.complete(true);
    }

    /** Says whether there was another delivery. */
    private boolean fetch(Duration patience) throws IOException {
        await(demand).run();
        long deadline = System.nanoTime() + patience.toNanos();
        while (!awaitNews(Math.min(deadline - System.nanoTime(), NANOS_BETWEEN_PROBES))) {
            if (deadline - System.nanoTime() <= 0) {
                throw silence();
            }
            probe.run();
        }
        return take();
    }

    private synchronized boolean awaitNews(long nanos) throws InterruptedIOException {
        long deadline = System.nanoTime() + nanos;
        try {
            for (long left = nanos; delivery == null && !ended && left > 0; left = deadline - System.nanoTime()) {
                TimeUnit.NANOSECONDS.timedWait(this, left);
            }
        } catch (InterruptedException closed) {
            throw new InterruptedIOException();
        }
        return delivery != null || ended;
    }

    private synchronized boolean take() throws IOException {
        if (delivery != null) {
            unread.addAll(delivery);
            delivery = null;
            return true;
        } else if (failure != null) {
            throw asIo(failure);
        }
        return false;
    }

    private PjsException silence() {
        return new PjsException(Kind.TIMEOUT, "the server sent nothing for " + idleTimeout.toMillis() + " ms");
    }

    private static IOException asIo(Throwable cause) {
        return cause instanceof IOException io ? io : new IOException(cause.getMessage(), cause);
    }
}
