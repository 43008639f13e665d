package dev.pjs.infrastructure.record.binary;

import dev.pjs.application.record.RecordFormat;
import dev.pjs.application.record.RecordWriter;
import dev.pjs.application.record.WriterOptions;
import dev.pjs.infrastructure.record.io.OptionalArtifact;
import java.io.OutputStream;
import java.util.List;

/** One Arrow IPC stream. It needs {@code org.apache.arrow:arrow-format}, and no JVM flag. Immutable. */
public final class ArrowFormat implements RecordFormat {
    private final int batchBytes;

    private ArrowFormat(int batchBytes) {
        this.batchBytes = batchBytes;
    }

    /** The format with batches of 1 MiB. */
    public static ArrowFormat of() {
        return new ArrowFormat(1 << 20);
    }

    /** This format with another size, from 1 byte to 1 GiB. A batch ends with the row that fills it. */
    public ArrowFormat withBatchBytes(int bytes) {
        return new ArrowFormat(checkSize("batch_bytes", bytes));
    }

    static int checkSize(String name, int bytes) {
        if (bytes < 1 || bytes > 1 << 30) {
            throw new IllegalArgumentException(name + ": " + bytes + " (expected 1 to " + (1 << 30) + ")");
        }
        return bytes;
    }

    @Override
    public String name() {
        return "arrow";
    }

    @Override
    public String mediaType() {
        return "application/vnd.apache.arrow.stream";
    }

    @Override
    public List<String> extensions() {
        return List.of("arrows", "arrow");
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
        OptionalArtifact.ARROW.require("the arrow format");
        return new ArrowWriter(out, options.schema(), () -> options.batchBytes(batchBytes));
    }
}
