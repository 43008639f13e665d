package dev.pjs.infrastructure.record;

import dev.pjs.application.record.RecordFormat;
import dev.pjs.application.record.RecordWriter;
import dev.pjs.application.record.Row;
import dev.pjs.application.record.WriterOptions;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** A text format through a compressor. */
record CompressedFormat(RecordFormat text, Compression compression) implements RecordFormat {

    @Override
    public String name() {
        return text.name() + '.' + compression.extension;
    }

    @Override
    public String mediaType() {
        return "application/" + compression;
    }

    @Override
    public List<String> extensions() {
        return text.extensions().stream()
                .map(extension -> extension + '.' + compression.extension)
                .toList();
    }

    @Override
    public boolean needsSchema() {
        return text.needsSchema();
    }

    @Override
    public boolean isText() {
        return false;
    }

    @Override
    public RecordWriter open(OutputStream out, WriterOptions options) throws IOException {
        Buffer packed = new Buffer(out);
        OutputStream compressor = compression.compress(packed);
        Buffer plain = new Buffer(compressor);
        RecordWriter writer = text.open(plain, options);
        return new RecordWriter() {
            @Override
            public void write(Row row) throws IOException {
                writer.write(row);
            }

            @Override
            public void flush() throws IOException {
                writer.flush();
                plain.flush();
            }

            @Override
            public void finish() throws IOException {
                writer.finish();
                plain.drain();
                compressor.close();
                packed.drain();
            }

            /** Closing frees the compressor. Its trailer goes nowhere, so decompressing fails too. */
            @Override
            public void abort(String reason) throws IOException {
                try {
                    writer.abort(reason);
                    plain.flush();
                } finally {
                    packed.cutOff();
                    compressor.close();
                }
            }
        };
    }
}
