package dev.pjs.infrastructure.record.text;

import dev.pjs.application.record.RecordFormat;
import dev.pjs.application.record.RecordWriter;
import dev.pjs.application.record.Row;
import dev.pjs.application.record.WriterOptions;
import dev.pjs.document.JsonData.JsonString;
import dev.pjs.document.Node;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** JSON Lines: each record minified, and otherwise as the source spelled it. */
public record NdjsonFormat() implements RecordFormat {

    @Override
    public String name() {
        return "ndjson";
    }

    @Override
    public String mediaType() {
        return "application/x-ndjson";
    }

    @Override
    public List<String> extensions() {
        return List.of("ndjson", "jsonl");
    }

    @Override
    public RecordWriter open(OutputStream out, WriterOptions options) {
        return new Writer(out);
    }

    static class Writer implements RecordWriter {
        final OutputStream out;

        Writer(OutputStream out) {
            this.out = out;
        }

        @Override
        public void write(Row row) throws IOException {
            Node json = row.json();
            out.write(row.bytes(), json.start(), json.size());
            out.write('\n');
        }

        /** Ends the output with an unterminated object, so that readers fail on the last line. */
        @Override
        public final void abort(String reason) throws IOException {
            out.write(("{\"pjs_aborted\":" + new JsonString(reason)).getBytes(StandardCharsets.UTF_8));
        }
    }
}
