package dev.pjs.infrastructure.record;

import dev.pjs.application.record.Row;
import dev.pjs.application.record.SchemaInference;
import dev.pjs.infrastructure.record.scan.BatchEncoder;
import dev.pjs.infrastructure.record.scan.ParallelReader;
import dev.pjs.infrastructure.record.scan.TextCursor;
import dev.pjs.infrastructure.record.source.ReadOptions;
import dev.pjs.infrastructure.record.source.RowCursor;
import dev.pjs.infrastructure.record.source.RowSource;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/** The passes that {@link Records} makes over its source: one that infers the schema, and one that writes. */
final class RowPasses {
    private static final int ROWS_PER_REPORT = 1024;

    private final RowSource source;
    private final ReadOptions readOptions;
    private boolean consumed;

    boolean parallel;
    long rowsPerFlush = Long.MAX_VALUE;
    Consumer<? super Progress> listener = progress -> {};

    RowPasses(RowSource source, ReadOptions readOptions) {
        this.source = source;
        this.readOptions = readOptions;
    }

    SchemaInference scan(boolean logicalTypes) throws IOException {
        SchemaInference inference = new SchemaInference(logicalTypes, false);
        try (RowCursor cursor = open()) {
            TextCursor text = parallel ? cursor.text() : null;
            if (text != null) {
                scanInParallel(text, inference, logicalTypes);
                return inference;
            }
            for (Row row = cursor.next(); row != null; row = cursor.next()) {
                inference.add(row);
                report(true, 1, row.number());
            }
        }
        return inference;
    }

    private void scanInParallel(TextCursor text, SchemaInference inference, boolean logicalTypes) throws IOException {
        BatchEncoder inferring = rows -> {
            SchemaInference part = new SchemaInference(logicalTypes, false);
            while (rows.advance()) {
                part.add(rows);
            }
            return () -> inference.merge(part);
        };
        new ParallelReader(text, inferring, new ParallelReader.Listener() {
                    @Override
                    public void row(Row row) throws IOException {
                        inference.add(row);
                        report(true, 1, row.number());
                    }

                    @Override
                    public void batch(int rows, long lastNumber) throws IOException {
                        report(true, rows, lastNumber);
                    }
                })
                .readAll();
    }

    /** Writes every row, and closes the source. */
    void copy(RecordSink sink) throws IOException {
        try (RowCursor cursor = open();
                IdleFlusher flusher = new IdleFlusher(sink)) {
            TextCursor text = parallel && rowsPerFlush == Long.MAX_VALUE ? cursor.text() : null;
            BatchEncoder encoder = text == null ? null : sink.batchEncoder();
            if (text != null && encoder != null) {
                copyInParallel(text, encoder, sink);
                return;
            }
            long untilFlush = rowsPerFlush;
            for (Row row = flusher.next(cursor); row != null; row = flusher.next(cursor)) {
                sink.writeRow(row);
                report(false, 1, row.number());
                if (--untilFlush == 0) {
                    untilFlush = rowsPerFlush;
                    sink.flush();
                }
            }
        }
    }

    private void copyInParallel(TextCursor text, BatchEncoder encoder, RecordSink sink) throws IOException {
        new ParallelReader(text, encoder, new ParallelReader.Listener() {
                    @Override
                    public void row(Row row) throws IOException {
                        sink.writeRow(row);
                        report(false, 1, row.number());
                    }

                    @Override
                    public void batch(int rows, long lastNumber) throws IOException {
                        sink.countBatch(rows);
                        report(false, rows, lastNumber);
                    }
                })
                .readAll();
    }

    /** Frees the source, unless a pass has done so. */
    void discard() throws IOException {
        if (!consumed) {
            consumed = true;
            source.discard();
        }
    }

    void requireReadable() {
        if (consumed && !source.isRepeatable()) {
            throw new IllegalStateException("this source can be read only once");
        }
    }

    private RowCursor open() throws IOException {
        requireReadable();
        consumed = true;
        return source.open(readOptions);
    }

    /** Called after so many further rows, the last of which has this number. */
    private void report(boolean scanning, int rows, long number) throws InterruptedIOException {
        if (number % ROWS_PER_REPORT < rows) {
            if (Thread.currentThread().isInterrupted()) {
                throw new InterruptedIOException("interrupted after row " + number);
            }
            double done = source.fraction();
            listener.accept(
                    new Progress(scanning, number, done < 0 ? OptionalDouble.empty() : OptionalDouble.of(done)));
        }
    }
}
