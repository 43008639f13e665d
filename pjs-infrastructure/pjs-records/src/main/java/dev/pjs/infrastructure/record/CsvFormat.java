package dev.pjs.infrastructure.record;

import dev.pjs.application.record.RecordFormat;
import dev.pjs.application.record.RecordWriter;
import dev.pjs.application.record.WriterOptions;
import dev.pjs.document.JsonData.JsonString;
import dev.pjs.infrastructure.record.text.CsvWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;

/**
 * CSV (RFC 4180) with a header. Nested members are dotted columns, and lists are JSON. Immutable; {@link RecordFormats#csv}
 * gives the plain one.
 */
public final class CsvFormat implements RecordFormat {
    static final CsvFormat PLAIN = new CsvFormat(',', false, true);

    private static final String DELIMITERS = ",;\t|:^~ \u001F";

    private final char delimiter;
    private final boolean byteOrderMark;
    private final boolean formulaGuard;

    private CsvFormat(char delimiter, boolean byteOrderMark, boolean formulaGuard) {
        this.delimiter = delimiter;
        this.byteOrderMark = byteOrderMark;
        this.formulaGuard = formulaGuard;
    }

    /** This format with another delimiter: one of {@code , ; | : ^ ~}, a space, U+001F, or a tab, also called {@code tab}. */
    public CsvFormat withDelimiter(String value) {
        String chosen = value.equals("tab") || value.equals("\\t") ? "\t" : value;
        if (chosen.length() != 1 || !DELIMITERS.contains(chosen)) {
            throw new IllegalArgumentException(
                    "delimiter: " + new JsonString(value) + " (expected tab, a space, or one of , ; | : ^ ~)");
        }
        return new CsvFormat(chosen.charAt(0), byteOrderMark, formulaGuard);
    }

    /** This format with or without the byte order mark by which Excel recognises UTF-8. */
    public CsvFormat withByteOrderMark(boolean value) {
        return new CsvFormat(delimiter, value, formulaGuard);
    }

    /** This format with or, unless a spreadsheet may open it, without an apostrophe before strings that look like formulas. */
    public CsvFormat withFormulaGuard(boolean value) {
        return new CsvFormat(delimiter, byteOrderMark, value);
    }

    @Override
    public String name() {
        return "csv";
    }

    @Override
    public String mediaType() {
        return "text/csv; charset=utf-8";
    }

    @Override
    public boolean needsSchema() {
        return true;
    }

    @Override
    public RecordWriter open(OutputStream out, WriterOptions options) throws IOException {
        out.write((byteOrderMark ? "\uFEFF" : "").getBytes(StandardCharsets.UTF_8));
        return new CsvWriter(out, options, delimiter, formulaGuard);
    }
}
