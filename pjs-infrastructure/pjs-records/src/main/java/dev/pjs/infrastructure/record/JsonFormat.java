package dev.pjs.infrastructure.record;

import dev.pjs.application.record.RecordFormat;
import dev.pjs.application.record.RecordWriter;
import dev.pjs.application.record.Row;
import dev.pjs.application.record.WriterOptions;
import dev.pjs.infrastructure.record.text.IndentingOutputStream;
import dev.pjs.infrastructure.record.text.RecordEnvelope;
import dev.pjs.internal.Internal;
import java.io.IOException;
import java.io.OutputStream;

/** One JSON array of the records. Immutable; {@link RecordFormats#json} gives the plain one. */
public final class JsonFormat implements RecordFormat {
    static final JsonFormat PLAIN = new JsonFormat(0, RecordEnvelope.NONE);

    /** The most spaces that {@link #withIndent} takes. */
    @Internal
    public static final int MAX_INDENT = 16;

    private static final byte[] COMMA = {','};

    private final int indent;
    private final RecordEnvelope envelope;

    private JsonFormat(int indent, RecordEnvelope envelope) {
        this.indent = indent;
        this.envelope = envelope;
    }

    /** This format with a line for each value, indented by up to 16 spaces a level. 0 is minified. */
    public JsonFormat withIndent(int spaces) {
        if (spaces < 0 || spaces > MAX_INDENT) {
            throw new IllegalArgumentException("indent: " + spaces + " (expected 0 to " + MAX_INDENT + ")");
        }
        return new JsonFormat(spaces, envelope);
    }

    /**
     * This format with the array inside an object.
     *
     * @param json the object, such as <code>{"page":1}</code>
     * @param pointer where the array goes, such as {@code /data/items}; members that are missing are added
     */
    public JsonFormat withEnvelope(String json, String pointer) {
        return new JsonFormat(indent, RecordEnvelope.of(json, pointer));
    }

    @Override
    public String name() {
        return "json";
    }

    @Override
    public String mediaType() {
        return "application/json";
    }

    @Override
    public RecordWriter open(OutputStream out, WriterOptions options) throws IOException {
        OutputStream text = indent == 0 ? out : new IndentingOutputStream(out, indent);
        byte[] envelopeText = envelope.document().root().toByteArray();
        int rowsOffset = envelope.array().start() + 1;
        text.write(envelopeText, 0, rowsOffset);
        return new RecordWriter() {
            private boolean hasRows;

            @Override
            public void write(Row row) throws IOException {
                byte[] bytes = row.bytes();
                text.write(COMMA, 0, hasRows ? 1 : 0);
                text.write(bytes, row.json().start(), row.json().size());
                hasRows = true;
            }

            @Override
            public void finish() throws IOException {
                text.write(envelopeText, rowsOffset, envelopeText.length - rowsOffset);
                out.write('\n');
            }

            @Override
            public void abort(String reason) {
                // The array is left unclosed, so a JSON parser rejects the output.
            }
        };
    }
}
