package dev.pjs.infrastructure.record.text;

import dev.pjs.application.record.RecordFormat;
import dev.pjs.application.record.RecordWriter;
import dev.pjs.application.record.Row;
import dev.pjs.application.record.WriterOptions;
import dev.pjs.document.Node;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * One line for each record. A string is written as plain text, unless it contains line breaks or control characters;
 * those strings and all other values are written as JSON.
 */
public record TextFormat() implements RecordFormat {

    @Override
    public String name() {
        return "text";
    }

    @Override
    public String mediaType() {
        return "text/plain; charset=utf-8";
    }

    @Override
    public List<String> extensions() {
        return List.of("txt");
    }

    @Override
    public RecordWriter open(OutputStream out, WriterOptions options) {
        return new NdjsonFormat.Writer(out) {
            @Override
            public void write(Row row) throws IOException {
                String text = row.json().kind() == Node.Kind.STRING ? row.json().text() : null;
                if (text != null && text.codePoints().allMatch(TextFormat::fitsLine)) {
                    out.write(text.getBytes(StandardCharsets.UTF_8));
                    out.write('\n');
                } else {
                    super.write(row);
                }
            }
        };
    }

    private static boolean fitsLine(int c) {
        return switch (Character.getType(c)) {
            case Character.CONTROL -> c == '\t';
            case Character.LINE_SEPARATOR, Character.PARAGRAPH_SEPARATOR, Character.SURROGATE -> false;
            default -> true;
        };
    }
}
