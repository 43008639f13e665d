package dev.pjs.infrastructure.record.binary;

import dev.pjs.application.record.RecordFormat;
import dev.pjs.application.record.RecordWriter;
import dev.pjs.application.record.WriterOptions;
import dev.pjs.infrastructure.record.io.OptionalArtifact;
import java.io.OutputStream;
import java.util.List;

/** One Arrow IPC stream or file. It needs {@code org.apache.arrow:arrow-format}, and no JVM flag. Immutable. */
public final class ArrowFormat implements RecordFormat {
    private static final int DEFAULT_BATCH_BYTES = 1 << 20;

    private final int batchBytes;

    private final boolean isFile;

    private ArrowFormat(int batchBytes, boolean isFile) {
        this.isFile = isFile;
        this.batchBytes = batchBytes;
    }

    /** The stream format, with batches of 1 MiB. */
    public static ArrowFormat of() {
        return new ArrowFormat(DEFAULT_BATCH_BYTES, false);
    }

    /** The file format, also called Feather, which has a footer. Its name is {@code feather}. */
    public static ArrowFormat file() {
        return new ArrowFormat(DEFAULT_BATCH_BYTES, true);
    }

    /** This format with another size, from 1 byte to 1 GiB. A batch ends with the row that fills it. */
    public ArrowFormat withBatchBytes(int bytes) {
        return new ArrowFormat(checkSize("batch_bytes", bytes), isFile);
    }

    static int checkSize(String name, int bytes) {
        if (bytes < 1 || bytes > 1 << 30) {
            throw new IllegalArgumentException(name + ": " + bytes + " (expected 1 to " + (1 << 30) + ")");
        }
        return bytes;
    }

    @Override
    public String name() {
        return isFile ? "feather" : "arrow";
    }

    @Override
    public String mediaType() {
        return isFile ? "application/vnd.apache.arrow.file" : "application/vnd.apache.arrow.stream";
    }

    @Override
    public List<String> extensions() {
        return isFile ? List.of("feather") : List.of("arrows", "arrow");
    }

    @Override
    public boolean needsSchema() {
        return true;
    }

    @Override
    public boolean isText() {
        return false;
    }

    @Override
    public RecordWriter open(OutputStream out, WriterOptions options) {
        OptionalArtifact.ARROW.require("the " + name() + " format");
        return new ArrowWriter(out, options.schema(), () -> options.batchBytes(batchBytes), isFile);
    }
}
