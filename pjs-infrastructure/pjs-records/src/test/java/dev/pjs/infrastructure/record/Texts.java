package dev.pjs.infrastructure.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pjs.application.record.RecordFormat;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;

/** Short ways between strings and records. */
final class Texts {
    private Texts() {}

    static Records read(String json) {
        return Records.read(new ByteArrayInputStream(json.getBytes(UTF_8)));
    }

    /** A stream that gives at most so many bytes at a time, and never says that more are available. */
    static InputStream inPieces(byte[] bytes, int piece) {
        return new ByteArrayInputStream(bytes) {
            @Override
            public synchronized int read(byte[] into, int offset, int length) {
                return super.read(into, offset, Math.min(piece, length));
            }

            @Override
            public synchronized int available() {
                return 0;
            }
        };
    }

    static byte[] bytes(Records records, RecordFormat format) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        records.writeTo(out, format);
        return out.toByteArray();
    }

    static String write(Records records, RecordFormat format) throws IOException {
        return new String(bytes(records, format), UTF_8);
    }

    static String ndjson(Records records) throws IOException {
        return write(records, RecordFormats.ndjson());
    }
}
