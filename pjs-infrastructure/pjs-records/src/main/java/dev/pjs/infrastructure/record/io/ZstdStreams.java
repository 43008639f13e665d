package dev.pjs.infrastructure.record.io;

import com.github.luben.zstd.ZstdIOException;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import com.github.luben.zstd.ZstdOutputStreamNoFinalizer;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.zip.ZipException;

/**
 * Wraps the streams of the optional zstd library. It is a separate class so that it is loaded only when zstd is used.
 */
final class ZstdStreams {
    private ZstdStreams() {}

    static OutputStream compress(OutputStream out) throws IOException {
        return new ZstdOutputStreamNoFinalizer(out).setChecksum(true);
    }

    static InputStream decompress(InputStream in) throws IOException {
        return new ZstdInputStreamNoFinalizer(in) {
            @Override
            public synchronized int read(byte[] into, int offset, int length) throws IOException {
                try {
                    return super.read(into, offset, length);
                } catch (ZstdIOException damaged) {
                    throw new ZipException(damaged.getMessage());
                }
            }
        };
    }
}
