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
 * Adapts the asynchronous deliveries of one connection to a blocking stream with an idle timeout. The next delivery is
 * requested only when the last has been read. A slow reader therefore slows the sender, and the time that it spends
 * does not count towards the timeout.
 */
final class ResponseInputStream extends InputStream {
    private static final long PROBE_INTERVAL_NANOS = 500_000_000;

    private final Duration idleTimeout;
    private final Runnable probe;
    private final Deque<ByteBuffer> unread = new ArrayDeque<>();
    private final CompletableFuture<Runnable> demand = new CompletableFuture<>();
    private final CompletableFuture<Boolean> abandoned = new CompletableFuture<>();

    // Shared with the connection's threads, and guarded by this object's lock.
    private @Nullable List<ByteBuffer> delivery;
    private @Nullable Throwable failure;
    private boolean ended;

    ResponseInputStream(Duration idleTimeout) {
        this(idleTimeout, () -> {});
    }

    /** The probe runs periodically while a read is waiting for data. */
    ResponseInputStream(Duration idleTimeout, Runnable probe) {
        this.probe = probe;
        this.idleTimeout = idleTimeout;
    }

    /** Sets the action that requests one more delivery. */
    void pullWith(Runnable request) {
        demand.complete(request);
    }

    /** Runs an action if this stream is, or already was, closed before the sender finished. */
    void onAbandoned(Runnable abort) {
        var unused = abandoned.thenRun(abort);
    }

    /** Hands data to the reader. An empty delivery only resets the idle timeout. */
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
        } catch (TimeoutException timedOut) {
            throw idleTimeoutError();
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

    /** Discards data until the sender finishes or the timeout passes, so that the connection can be reused. */
    void awaitEnd(Duration timeout) throws IOException {
        long deadline = System.nanoTime() + timeout.toNanos();
        while (System.nanoTime() - deadline < 0 && fetch(timeout)) {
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

    /** Requests and waits for the next delivery. False at the end of the stream. */
    private boolean fetch(Duration timeout) throws IOException {
        await(demand).run();
        long deadline = System.nanoTime() + timeout.toNanos();
        while (!awaitDelivery(Math.min(deadline - System.nanoTime(), PROBE_INTERVAL_NANOS))) {
            if (deadline - System.nanoTime() <= 0) {
                throw idleTimeoutError();
            }
            probe.run();
        }
        return take();
    }

    private synchronized boolean awaitDelivery(long nanos) throws InterruptedIOException {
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

    private PjsException idleTimeoutError() {
        return new PjsException(Kind.TIMEOUT, "the server sent nothing for " + idleTimeout.toMillis() + " ms");
    }

    private static IOException asIo(Throwable cause) {
        return cause instanceof IOException io ? io : new IOException(cause.getMessage(), cause);
    }
}
