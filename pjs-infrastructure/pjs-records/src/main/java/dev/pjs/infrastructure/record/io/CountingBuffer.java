package dev.pjs.infrastructure.record.io;

import java.io.IOException;
import java.io.OutputStream;

/**
 * A buffered stream that counts the bytes it has written to the underlying stream. Unlike {@code BufferedOutputStream},
 * it takes no lock for each write.
 */
public final class CountingBuffer extends OutputStream {
    private final byte[] bytes = new byte[64 << 10];
    private OutputStream out;
    private int length;
    private long bytesWritten;

    public CountingBuffer(OutputStream out) {
        this.out = out;
    }

    public long bytesWritten() {
        return bytesWritten;
    }

    @Override
    public void write(int b) throws IOException {
        if (length == bytes.length) {
            drain();
        }
        bytes[length++] = (byte) b;
    }

    @Override
    public void write(byte[] source, int offset, int count) throws IOException {
        if (count > bytes.length - length) {
            drain();
        }
        if (count > bytes.length) {
            out.write(source, offset, count);
            bytesWritten += count;
        } else {
            System.arraycopy(source, offset, bytes, length, count);
            length += count;
        }
    }

    public void drain() throws IOException {
        int count = length;
        length = 0;
        if (count > 0) {
            out.write(bytes, 0, count);
            bytesWritten += count;
        }
    }

    @Override
    public void flush() throws IOException {
        drain();
        out.flush();
    }

    /** Discards the buffered bytes, and everything written from now on. */
    public void discardOutput() {
        out = OutputStream.nullOutputStream();
    }
}
