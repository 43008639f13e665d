package dev.pjs.infrastructure.record;

import dev.pjs.application.record.RecordFormat;
import dev.pjs.application.record.RecordWriter;
import dev.pjs.application.record.Row;
import dev.pjs.application.record.WriterOptions;
import dev.pjs.infrastructure.record.io.CountingBuffer;
import dev.pjs.infrastructure.record.scan.BatchEncoder;
import dev.pjs.infrastructure.record.scan.RowBatch;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A text format whose whole output is compressed. */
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
        CountingBuffer compressed = new CountingBuffer(out);
        OutputStream compressor = compression.codec.compress(compressed);
        CountingBuffer plain = new CountingBuffer(compressor);
        RecordWriter writer = text.open(plain, options);
        class CompressingWriter implements RecordWriter, BatchEncoder {
            @Override
            public @Nullable Encoded encode(RowBatch rows) throws IOException {
                return writer instanceof BatchEncoder encoder ? encoder.encode(rows) : null;
            }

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
                compressed.drain();
            }

            /**
             * Closes the compressor to free its memory, but discards its trailer, so that decompressing the output
             * fails.
             */
            @Override
            public void abort(String reason) throws IOException {
                try {
                    writer.abort(reason);
                    plain.flush();
                } finally {
                    compressed.discardOutput();
                    compressor.close();
                }
            }
        }
        return new CompressingWriter();
    }
}
