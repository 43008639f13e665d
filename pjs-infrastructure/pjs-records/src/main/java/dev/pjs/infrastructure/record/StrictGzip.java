package dev.pjs.infrastructure.record;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/**
 * Reads gzip to the end of the input. The JDK's stream stops without a word if a further member is slow to arrive or has
 * a damaged header, which would lose records.
 */
final class StrictGzip extends GZIPInputStream {
    private final Tail tail;

    private StrictGzip(Tail tail) throws IOException {
        super(tail, 32 << 10);
        this.tail = tail;
    }

    static InputStream of(InputStream compressed) throws IOException {
        return new StrictGzip(new Tail(compressed));
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        int count = super.read(into, offset, length);
        // A member ends with its size, so the input must end with that of the last one that was read.
        if (count < 0 && (tail.read() >= 0 || tail.lastFour != (int) inf.getBytesWritten())) {
            throw new ZipException("something other than a whole member follows the last one");
        }
        return count;
    }

    private static final class Tail extends FilterInputStream {
        /** The last bytes that were read, as a little-endian number. */
        private int lastFour;

        Tail(InputStream in) {
            super(in);
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            int count = in.read(into, offset, length);
            for (int i = Math.max(0, count - Integer.BYTES); i < count; i++) {
                lastFour = lastFour >>> 8 | into[offset + i] << 24;
            }
            return count;
        }

        /** JDK 17 looks for a further member only if this is not 0. */
        @Override
        public int available() {
            return 1;
        }
    }
}
