package dev.pjs.infrastructure.record.binary;

import java.io.IOException;
import java.io.OutputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** One buffer of a record batch, in Arrow's IPC layout: little-endian, and padded to eight bytes. */
final class ArrowBuffer {
    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final int MIN_CAPACITY = 64;

    private byte[] bytes = new byte[MIN_CAPACITY];
    private int size;

    int size() {
        return size;
    }

    int paddedSize() {
        return (size + 7) & -8;
    }

    /** Bits are added in order, from index 0. */
    void addBit(int index, boolean set) {
        if ((index & 7) == 0) {
            int at = extend(1);
            bytes[at] = 0;
        }
        bytes[index >>> 3] |= (byte) (set ? 1 << (index & 7) : 0);
    }

    void addInt(int value) {
        int at = extend(Integer.BYTES);
        INTS.set(bytes, at, value);
    }

    void addLong(long value) {
        int at = extend(Long.BYTES);
        LONGS.set(bytes, at, value);
    }

    void add(ByteBuffer value) {
        int at = extend(value.remaining());
        value.get(bytes, at, value.remaining());
    }

    private int extend(int count) {
        int at = size;
        size = Math.addExact(at, count);
        if (size > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(size, bytes.length + bytes.length / 2));
        }
        return at;
    }

    void writeTo(OutputStream out) throws IOException {
        out.write(bytes, 0, size);
        out.write(new byte[paddedSize() - size]);
    }

    /**
     * Empties the buffer, and shrinks it if it was mostly unused. Otherwise columns that are large in different batches
     * would each keep a whole batch's worth of memory.
     */
    void clear() {
        if (bytes.length > MIN_CAPACITY + 3L * size) {
            bytes = new byte[MIN_CAPACITY + size];
        }
        size = 0;
    }
}
