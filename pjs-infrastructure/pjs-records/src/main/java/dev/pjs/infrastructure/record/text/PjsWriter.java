package dev.pjs.infrastructure.record.text;

import dev.pjs.application.record.RecordWriter;
import dev.pjs.application.record.Row;
import dev.pjs.frame.RowFrameWriter;
import java.io.IOException;
import java.io.OutputStream;

/** Writes records as PJS frames, by adapting the domain's {@link RowFrameWriter}, which knows the wire format. */
public final class PjsWriter implements RecordWriter {
    private final RowFrameWriter frames;

    public PjsWriter(OutputStream out, RecordEnvelope envelope, int frameBytes) throws IOException {
        frames = new RowFrameWriter(out, envelope.document(), envelope.array(), frameBytes);
    }

    @Override
    public void write(Row row) throws IOException {
        frames.write(row.json(), row.bytes());
    }

    @Override
    public void flush() throws IOException {
        frames.flush();
    }

    @Override
    public void finish() throws IOException {
        frames.finish();
    }

    @Override
    public void abort(String reason) throws IOException {
        frames.abort(reason);
    }
}
