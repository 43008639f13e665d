package dev.pjs.infrastructure.record;

import dev.pjs.application.record.RecordFormat;
import dev.pjs.application.record.RecordWriter;
import dev.pjs.application.record.Row;
import dev.pjs.application.record.WriterOptions;
import dev.pjs.internal.Internal;
import java.io.IOException;
import java.io.OutputStream;

/** One JSON array of the records. Immutable; {@link RecordFormats#json} gives the plain one. */
public final class JsonFormat implements RecordFormat {
    static final JsonFormat PLAIN = new JsonFormat(0, Envelope.NONE);

    /** The most spaces that {@link #withIndent} takes. */
    @Internal
    public static final int MAX_INDENT = 16;
    private static final byte[] COMMA = {','};

    private final int indent;
    private final Envelope envelope;

    private JsonFormat(int indent, Envelope envelope) {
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
        return new JsonFormat(indent, Envelope.of(json, pointer));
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
        OutputStream text = indent == 0 ? out : new Indenter(out, indent);
        byte[] around = envelope.document().root().toByteArray();
        int inside = envelope.array().start() + 1;
        text.write(around, 0, inside);
        return new RecordWriter() {
            private boolean any;

            @Override
            public void write(Row row) throws IOException {
                byte[] bytes = row.bytes();
                text.write(COMMA, 0, any ? 1 : 0);
                text.write(bytes, row.json().start(), row.json().size());
                any = true;
            }

            @Override
            public void finish() throws IOException {
                text.write(around, inside, around.length - inside);
                out.write('\n');
            }

            @Override
            public void abort(String reason) {
                // The array stays open.
            }
        };
    }
}
