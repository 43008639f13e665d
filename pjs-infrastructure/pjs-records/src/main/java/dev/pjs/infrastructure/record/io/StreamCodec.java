package dev.pjs.infrastructure.record.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.zip.GZIPOutputStream;

/** The compression formats in which a whole input or output can be stored. */
public enum StreamCodec {
    GZIP,
    ZSTD;

    private static final int GZIP_BUFFER_BYTES = 32 << 10;

    /** The bytes that every stream in this format starts with. */
    byte[] magic() {
        return this == GZIP ? new byte[] {0x1F, (byte) 0x8B} : new byte[] {0x28, (byte) 0xB5, 0x2F, (byte) 0xFD};
    }

    /** Call {@link #requireLibrary} first. */
    public OutputStream compress(OutputStream out) throws IOException {
        return this == GZIP ? new GZIPOutputStream(out, GZIP_BUFFER_BYTES, true) : ZstdStreams.compress(out);
    }

    public InputStream decompress(InputStream in) throws IOException {
        requireLibrary();
        return this == GZIP ? StrictGzipInputStream.of(in) : ZstdStreams.decompress(in);
    }

    /** Throws {@link UnsupportedOperationException} if this format needs a library that is missing. */
    public void requireLibrary() {
        if (this == ZSTD) {
            OptionalArtifact.ZSTD.require("zstd");
        }
    }
}
