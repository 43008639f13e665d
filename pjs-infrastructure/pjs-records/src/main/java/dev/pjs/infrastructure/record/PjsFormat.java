package dev.pjs.infrastructure.record;

import dev.pjs.application.record.RecordFormat;
import dev.pjs.application.record.RecordWriter;
import dev.pjs.application.record.WriterOptions;
import dev.pjs.frame.Plan;
import dev.pjs.infrastructure.record.text.PjsWriter;
import dev.pjs.infrastructure.record.text.RecordEnvelope;
import java.io.IOException;
import java.io.OutputStream;

/**
 * A PJS stream, one frame a line, of the document that {@link JsonFormat} would write: the envelope at high priority, then
 * the rows at medium. Immutable; {@link RecordFormats#pjs} gives the plain one.
 */
public final class PjsFormat implements RecordFormat {
    static final PjsFormat PLAIN = new PjsFormat(RecordEnvelope.NONE, Plan.DEFAULT_FRAME_BYTES);

    private final RecordEnvelope envelope;
    private final int frameBytes;

    private PjsFormat(RecordEnvelope envelope, int frameBytes) {
        this.envelope = envelope;
        this.frameBytes = frameBytes;
    }

    /** As {@link JsonFormat#withEnvelope}. */
    public PjsFormat withEnvelope(String json, String pointer) {
        return new PjsFormat(RecordEnvelope.of(json, pointer), frameBytes);
    }

    /** This format with at most so many bytes of data in a frame, from 1024 to 1048576. */
    public PjsFormat withFrameBytes(int bytes) {
        return new PjsFormat(envelope, Plan.checkFrameBytes(bytes));
    }

    @Override
    public String name() {
        return "pjs";
    }

    @Override
    public String mediaType() {
        return "application/pjs+ndjson";
    }

    @Override
    public RecordWriter open(OutputStream out, WriterOptions options) throws IOException {
        return new PjsWriter(out, envelope, frameBytes);
    }
}
