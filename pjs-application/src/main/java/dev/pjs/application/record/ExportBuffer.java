package dev.pjs.application.record;

import dev.pjs.application.request.Problem;
import dev.pjs.application.transport.ByteSource;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A bounded ring buffer between an export's thread, which blocks when it is full, and a reader that never blocks. */
final class ExportBuffer implements ByteSource {
    static final int CAPACITY = 128 << 10;

    private final byte[] ring = new byte[CAPACITY];
    private int head;
    private int length;
    private Runnable wake;
    private boolean readerWaiting = true;
    private boolean ended;
    private boolean closed;
    private @Nullable Problem failure;

    /** The writing thread. It is interrupted if the reader disconnects, because it may be waiting for its source. */
    private @Nullable Thread producer;

    /** The callback runs once, when there is a first byte or an end. */
    ExportBuffer(Runnable onFirst) {
        this.wake = onFirst;
    }

    /** Returns the stream that the export writes to. Written bytes are readable at once, without a flush. */
    OutputStream open(Thread writer) {
        synchronized (this) {
            producer = writer;
        }
        return new OutputStream() {
            @Override
            public void write(int b) throws IOException {
                write(new byte[] {(byte) b}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int offset, int count) throws IOException {
                for (int done = 0; done < count; ) {
                    done += put(bytes, offset + done, count - done);
                    wakeReader();
                }
            }
        };
    }

    private synchronized int put(byte[] bytes, int offset, int count) throws IOException {
        try {
            while (length == CAPACITY && !closed) {
                wait();
            }
        } catch (InterruptedException stop) {
            throw new InterruptedIOException("interrupted while waiting for the reader");
        }
        if (closed) {
            // Clear the interrupt, so that it does not disturb closing the source.
            boolean unused = Thread.interrupted();
            throw new IOException("the reader has gone");
        }
        int tail = (head + length) % CAPACITY;
        int taken = Math.min(count, Math.min(CAPACITY - length, CAPACITY - tail));
        System.arraycopy(bytes, offset, ring, tail, taken);
        length += taken;
        return taken;
    }

    /** Marks the end of the output: a normal end if {@code problem} is null, otherwise a failure. */
    void end(@Nullable Problem problem) {
        synchronized (this) {
            ended = true;
            failure = problem;
            producer = null;
        }
        wakeReader();
    }

    private void wakeReader() {
        Runnable waiting;
        synchronized (this) {
            waiting = readerWaiting ? wake : () -> {};
            readerWaiting = false;
        }
        waiting.run();
    }

    /** The failure, if it came before any byte. */
    synchronized @Nullable Problem earlyFailure() {
        return length == 0 ? failure : null;
    }

    synchronized boolean isClosed() {
        return closed;
    }

    @Override
    public synchronized int poll(ByteBuffer into) {
        int count = Math.min(into.remaining(), Math.min(length, CAPACITY - head));
        if (count > 0) {
            into.put(ring, head, count);
            head = (head + count) % CAPACITY;
            length -= count;
            notifyAll();
            return count;
        } else if (failure != null) {
            throw failure;
        }
        readerWaiting = true;
        return ended ? END : 0;
    }

    @Override
    public synchronized void onReady(Runnable ready) {
        wake = ready;
    }

    @Override
    public synchronized void close() {
        if (!closed && producer != null) {
            producer.interrupt();
        }
        closed = true;
        notifyAll();
    }
}
