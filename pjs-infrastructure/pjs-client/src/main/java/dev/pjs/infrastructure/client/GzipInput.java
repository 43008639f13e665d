package dev.pjs.infrastructure.client;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * Reads all members of a gzip stream (RFC 1952). By itself, {@link GZIPInputStream} reports a clean end if the next
 * member has not arrived yet, or if reading its header fails.
 */
final class GzipInput extends GZIPInputStream {
    private static final int TRAILER_BYTES = 8;

    private final Source source;

    GzipInput(InputStream compressed) throws IOException {
        super(new Source(compressed), 16 << 10);
        source = (Source) in;
    }

    @Override
    public int read(byte[] destination, int offset, int length) throws IOException {
        int count = super.read(destination, offset, length);
        if (count < 0 && source.failure != null) {
            throw source.failure;
        } else if (count < 0 && inf.getRemaining() + source.bytesSinceFill > TRAILER_BYTES) {
            throw new ZipException("what follows the last member is not a whole member");
        }
        return count;
    }

    @Override
    protected void fill() throws IOException {
        super.fill();
        source.bytesSinceFill = 0;
    }

    /** Counts what is read besides deflate data, and remembers a failure. */
    private static final class Source extends FilterInputStream {
        long bytesSinceFill;

        @Nullable
        IOException failure;

        Source(InputStream compressed) {
            super(compressed);
        }

        /** Makes the decoder wait for another member. */
        @Override
        public int available() {
            return 1;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] destination, int offset, int length) throws IOException {
            try {
                int count = in.read(destination, offset, length);
                bytesSinceFill += Math.max(0, count);
                return count;
            } catch (IOException broken) {
                failure = broken;
                throw broken;
            }
        }
    }
}
