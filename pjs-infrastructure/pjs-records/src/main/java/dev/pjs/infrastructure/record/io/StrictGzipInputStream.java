package dev.pjs.infrastructure.record.io;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/**
 * Reads concatenated gzip members to the end of the input. The JDK's stream silently reports the end if a later member
 * arrives slowly or has a damaged header, which would lose records.
 */
final class StrictGzipInputStream extends GZIPInputStream {
    private final TrailerTracker input;

    private StrictGzipInputStream(TrailerTracker input) throws IOException {
        super(input, 32 << 10);
        this.input = input;
    }

    static InputStream of(InputStream compressed) throws IOException {
        return new StrictGzipInputStream(new TrailerTracker(compressed));
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        int count = super.read(into, offset, length);
        // A member's last four bytes are its uncompressed size, so the input must end with the last member's.
        if (count < 0 && (input.read() >= 0 || input.lastFour != (int) inf.getBytesWritten())) {
            throw new ZipException("something other than a whole member follows the last one");
        }
        return count;
    }

    private static final class TrailerTracker extends FilterInputStream {
        /** The last bytes that were read, as a little-endian number. */
        private int lastFour;

        TrailerTracker(InputStream in) {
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
