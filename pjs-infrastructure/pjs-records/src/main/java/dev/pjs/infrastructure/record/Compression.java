package dev.pjs.infrastructure.record;

import dev.pjs.application.record.RecordFormat;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.zip.GZIPOutputStream;

/** The ways to compress a text format as a whole. */
public enum Compression {
    GZIP("gz"),
    /** Needs com.github.luben:zstd-jni. */
    ZSTD("zst");

    private static final int BUFFER = 32 << 10;

    final String extension;

    Compression(String extension) {
        this.extension = extension;
    }

    /** The compression that a file's name ends in: {@code .gz} or {@code .zst}. */
    public static Optional<Compression> forFile(Path file) {
        String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
        return Arrays.stream(values())
                .filter(way -> name.endsWith('.' + way.extension))
                .findFirst();
    }

    /**
     * A text format, compressed.
     *
     * @throws IllegalArgumentException if the format is not text
     * @throws UnsupportedOperationException if the library is missing
     */
    public RecordFormat of(RecordFormat format) {
        if (!format.isText()) {
            throw new IllegalArgumentException(this + " is for the text formats, and " + format.name() + " is not one");
        }
        requireLibrary();
        return new CompressedFormat(format, this);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    byte[] magic() {
        return this == GZIP ? new byte[] {0x1F, (byte) 0x8B} : new byte[] {0x28, (byte) 0xB5, 0x2F, (byte) 0xFD};
    }

    OutputStream compress(OutputStream out) throws IOException {
        return this == GZIP ? new GZIPOutputStream(out, BUFFER, true) : ZstdStreams.compress(out);
    }

    InputStream decompress(InputStream in) throws IOException {
        requireLibrary();
        if (this == ZSTD) {
            return ZstdStreams.decompress(in);
        }
        return StrictGzip.of(in);
    }

    private void requireLibrary() {
        if (this == ZSTD && Compression.class.getResource("/com/github/luben/zstd/Zstd.class") == null) {
            throw new UnsupportedOperationException(
                    "zstd needs a library that is missing: add com.github.luben:zstd-jni to your dependencies");
        }
    }
}
