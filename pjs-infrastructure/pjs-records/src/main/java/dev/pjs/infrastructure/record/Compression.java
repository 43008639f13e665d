package dev.pjs.infrastructure.record;

import dev.pjs.application.record.RecordFormat;
import dev.pjs.infrastructure.record.io.StreamCodec;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** The ways to compress a text format as a whole. */
public enum Compression {
    GZIP("gz", StreamCodec.GZIP),
    /** Needs com.github.luben:zstd-jni. */
    ZSTD("zst", StreamCodec.ZSTD);

    final String extension;
    final StreamCodec codec;

    Compression(String extension, StreamCodec codec) {
        this.extension = extension;
        this.codec = codec;
    }

    /** The compression that a file's name ends in: {@code .gz} or {@code .zst}. */
    public static Optional<Compression> forFile(Path file) {
        String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
        return Arrays.stream(values())
                .filter(compression -> name.endsWith('.' + compression.extension))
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
        codec.requireLibrary();
        return new CompressedFormat(format, this);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
