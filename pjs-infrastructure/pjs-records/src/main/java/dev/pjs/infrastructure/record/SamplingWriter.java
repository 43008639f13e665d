package dev.pjs.infrastructure.record;

import dev.pjs.application.record.RecordException;
import dev.pjs.application.record.RecordType;
import dev.pjs.application.record.RecordWriter;
import dev.pjs.application.record.Row;
import dev.pjs.application.record.SchemaInference;
import dev.pjs.document.Document;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Holds back the first rows of a source that can be read only once, and opens the real writer with their schema. */
final class SamplingWriter implements RecordWriter {
    static final int USUAL_ROWS = 10_000;
    private static final int MOST_BYTES = 8 << 20;

    interface Opener {
        RecordWriter open(RecordType schema) throws IOException;
    }

    private final Opener opener;
    private final int mostRows;
    private final SchemaInference inference = new SchemaInference();
    private final Queue<byte[]> sample = new ArrayDeque<>();
    private long sampledBytes;
    private int sampledRows;
    private @Nullable RecordWriter writer;

    SamplingWriter(Opener opener, int mostRows) {
        this.opener = opener;
        this.mostRows = mostRows;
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
            if (++sampledRows == mostRows || sampledBytes >= MOST_BYTES) {
                writer();
            }
            return;
        }
        try {
            writer.write(row);
        } catch (RecordException refusal) {
            throw refusal.problem().startsWith("the schema")
                    ? refusal.withAdvice("it was inferred from rows 1 to " + sampledRows
                            + ", so declare one, read from a file, or sample more rows")
                    : refusal;
        }
    }

    private RecordWriter writer() throws IOException {
        if (writer == null) {
            RecordWriter opened = opener.open(inference.schema());
            writer = opened;
            for (int number = 1; !sample.isEmpty(); number++) {
                opened.write(Row.of(number, Document.of(sample.remove(), RecordLimits.WIDEST)));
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
