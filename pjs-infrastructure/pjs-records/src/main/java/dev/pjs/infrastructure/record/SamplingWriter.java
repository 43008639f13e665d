package dev.pjs.infrastructure.record;

import dev.pjs.application.record.RecordException;
import dev.pjs.application.record.RecordWriter;
import dev.pjs.application.record.Row;
import dev.pjs.application.record.SchemaInference;
import dev.pjs.document.Document;
import dev.pjs.infrastructure.record.scan.RecordLimits;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Infers a schema for a source that can be read only once. It buffers the first rows, opens the format's writer with
 * their schema, replays them, and from then on delegates to that writer.
 */
final class SamplingWriter implements RecordWriter {
    static final int DEFAULT_ROWS = 10_000;
    private static final int MAX_BYTES = 8 << 20;

    interface Opener {
        RecordWriter open(SchemaInference sample) throws IOException;
    }

    private final Opener opener;
    private final int maxRows;
    private final SchemaInference inference;
    private final Queue<byte[]> sample = new ArrayDeque<>();
    private long sampledBytes;
    private int sampledRows;
    private @Nullable RecordWriter writer;

    SamplingWriter(Opener opener, int maxRows, boolean logicalTypes) {
        this.inference = new SchemaInference(logicalTypes, true);
        this.opener = opener;
        this.maxRows = maxRows;
    }

    boolean isSampling() {
        return writer == null;
    }

    @Override
    public void write(Row row) throws IOException {
        if (writer == null) {
            inference.add(row);
            sample.add(row.json().toByteArray());
            sampledBytes += row.json().size();
            if (++sampledRows == maxRows || sampledBytes >= MAX_BYTES) {
                writer();
            }
            return;
        }
        try {
            writer.write(row);
        } catch (RecordException error) {
            throw error.problem().startsWith("the schema")
                    ? error.withAdvice("it was inferred from rows 1 to " + sampledRows
                            + ", so declare one, read from a file, or sample more rows")
                    : error;
        }
    }

    private RecordWriter writer() throws IOException {
        if (writer == null) {
            RecordWriter opened = opener.open(inference);
            writer = opened;
            for (int number = 1; !sample.isEmpty(); number++) {
                opened.write(Row.of(number, Document.of(sample.remove(), RecordLimits.MAXIMUM)));
            }
            return opened;
        }
        return writer;
    }

    @Override
    public void flush() throws IOException {
        writer().flush();
    }

    @Override
    public void finish() throws IOException {
        writer().finish();
    }

    @Override
    public void abort(String reason) throws IOException {
        try {
            writer();
        } finally {
            if (writer != null) {
                writer.abort(reason);
            }
        }
    }
}
