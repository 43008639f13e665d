package dev.pjs.infrastructure.record.binary;

import dev.pjs.application.record.RecordFormat;
import dev.pjs.application.record.RecordType;
import dev.pjs.application.record.RecordWriter;
import dev.pjs.application.record.Row;
import dev.pjs.application.record.WriterOptions;
import dev.pjs.document.Document;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;

/** Drives a format's writer as a sink does. */
final class Outputs {
    private Outputs() {}

    static byte[] whole(RecordFormat format, RecordType schema, List<String> rows) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        begin(format, WriterOptions.DEFAULT.withSchema(schema), rows, out).finish();
        return out.toByteArray();
    }

    static RecordWriter begin(RecordFormat format, WriterOptions options, List<String> rows, ByteArrayOutputStream out)
            throws IOException {
        RecordWriter writer = format.open(out, options);
        for (int i = 0; i < rows.size(); i++) {
            writer.write(Row.of(i + 1, Document.of(rows.get(i))));
        }
        return writer;
    }
}
