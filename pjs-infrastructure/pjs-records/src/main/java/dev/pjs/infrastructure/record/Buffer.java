package dev.pjs.infrastructure.record;

import java.io.IOException;
import java.io.OutputStream;

/** Gathers small writes, without the lock that the JDK's buffer takes for each, and counts what it passes on. */
final class Buffer extends OutputStream {
    private final byte[] bytes = new byte[64 << 10];
    private OutputStream out;
    private int length;
    private long passedOn;

    Buffer(OutputStream out) {
        this.out = out;
    }

    long passedOn() {
        return passedOn;
    }

    @Override
    public void write(int b) throws IOException {
        if (length == bytes.length) {
            drain();
        }
        bytes[length++] = (byte) b;
    }

    @Override
    public void write(byte[] more, int offset, int count) throws IOException {
        if (count > bytes.length - length) {
            drain();
        }
        if (count > bytes.length) {
            out.write(more, offset, count);
            passedOn += count;
        } else {
            System.arraycopy(more, offset, bytes, length, count);
            length += count;
        }
    }

    void drain() throws IOException {
        int count = length;
        length = 0;
        if (count > 0) {
            out.write(bytes, 0, count);
            passedOn += count;
        }
    }

    @Override
    public void flush() throws IOException {
        drain();
        out.flush();
    }

    /** From now on nothing is passed on, not even what is held. */
    void cutOff() {
        out = OutputStream.nullOutputStream();
    }
}
