package dev.pjs.infrastructure.record.text;

import dev.pjs.application.record.RecordType;
import dev.pjs.application.record.RecordType.Field;
import dev.pjs.application.record.RecordType.Struct;
import dev.pjs.application.record.RecordWriter;
import dev.pjs.application.record.Row;
import dev.pjs.application.record.RowReader;
import dev.pjs.application.record.WriterOptions;
import dev.pjs.document.Node;
import dev.pjs.infrastructure.record.io.CountingBuffer;
import dev.pjs.infrastructure.record.scan.BatchEncoder;
import dev.pjs.infrastructure.record.scan.RowBatch;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Writes CSV by copying each cell from the row's UTF-8. A CSV library takes strings, and decoding and encoding them
 * again would cost a fifth of the speed.
 *
 * <p>CSV cells have no type, so any value is written as the source spelled it. The schema only determines the columns.
 */
public final class CsvWriter implements RecordWriter, BatchEncoder {
    /**
     * The characters that start a formula, in ASCII and full width, and the controls that spreadsheets skip before one.
     */
    private static final String FORMULA_STARTS = "=+-@\t\r\n\uFF1D\uFF0B\uFF0D\uFF20";

    /** A signed number, perhaps with separators, which a spreadsheet shows but does not run. */
    private static final Pattern SIGNED_NUMBER = Pattern.compile("[+-][.,]?\\d[\\d.,]*+(?:[eE][+-]?\\d++)?");

    private final WriterOptions options;
    private final OutputStream out;
    private final RowReader reader;
    private final char delimiter;
    private final boolean formulaGuard;
    private final List<String> header;

    /** Indexed by byte value: whether a cell that contains the byte must be quoted. */
    private final boolean[] needsQuotes;

    private boolean headerWritten;
    private int column;
    private boolean hasGuarded;
    private boolean hasEmptyLine;

    public CsvWriter(OutputStream out, WriterOptions options, char delimiter, boolean formulaGuard) throws IOException {
        RecordType schema = options.schema();
        this.options = options;
        this.needsQuotes = new boolean[256];
        this.out = out;
        this.delimiter = delimiter;
        this.formulaGuard = formulaGuard;
        reader = new RowReader(schema);
        header = header(reader.columns());
        // Quote other common delimiters too: a spreadsheet that splits on one could find a formula after it.
        (delimiter + "\"\r\n,;\t").chars().forEach(c -> needsQuotes[c] = true);
        if (schema instanceof Struct) {
            writeHeader();
        }
    }

    /** A writer of further rows of the same table, to another stream. */
    private CsvWriter(OutputStream out, CsvWriter table) {
        this.out = out;
        options = table.options;
        delimiter = table.delimiter;
        formulaGuard = table.formulaGuard;
        reader = new RowReader(options.schema());
        header = table.header;
        needsQuotes = table.needsQuotes;
        headerWritten = true;
    }

    /** Dots in names are escaped only if two columns would otherwise have the same heading. */
    private static List<String> header(Struct columns) {
        List<String> plain = headings(columns, "", name -> name);
        return new HashSet<>(plain).size() == plain.size()
                ? plain
                : headings(columns, "", name -> name.replace("\\", "\\\\").replace(".", "\\."));
    }

    private static List<String> headings(Struct struct, String prefix, UnaryOperator<String> escape) {
        List<String> headings = new ArrayList<>();
        for (Field field : struct.fields()) {
            String heading = prefix + escape.apply(field.name());
            headings.addAll(
                    field.type() instanceof Struct inner ? headings(inner, heading + '.', escape) : List.of(heading));
        }
        return headings;
    }

    private void writeHeader() throws IOException {
        headerWritten = true;
        Set<String> taken = new HashSet<>(header);
        for (String heading : header) {
            String text = heading;
            byte[] utf8 = heading.getBytes(StandardCharsets.UTF_8);
            // A guarded heading gets as many apostrophes as it takes to differ from all others.
            if (formulaGuard && isFormula(utf8, 0, utf8.length)) {
                hasGuarded = true;
                while (!taken.add(text)) {
                    text = '\'' + text;
                }
            }
            writeText(ByteBuffer.wrap(text.getBytes(StandardCharsets.UTF_8)));
            endCell();
        }
    }

    @Override
    public @Nullable Encoded encode(RowBatch rows) throws IOException {
        ByteArrayOutputStream text = new ByteArrayOutputStream(rows.bytes().length);
        CountingBuffer buffer = new CountingBuffer(text);
        CsvWriter part = new CsvWriter(buffer, this);
        while (rows.advance()) {
            part.write(rows);
            if (text.size() > MAX_BYTES) {
                return null;
            }
        }
        buffer.drain();
        return () -> {
            text.writeTo(out);
            hasGuarded |= part.hasGuarded;
            hasEmptyLine |= part.hasEmptyLine;
        };
    }

    @Override
    public void finish() {
        if (hasGuarded) {
            options.warn("an apostrophe was put before text that a spreadsheet would run as a formula;"
                    + " --no-formula-guard or withFormulaGuard(false) leaves it as it is");
        }
        if (hasEmptyLine) {
            options.warn("with one column, a null is an empty line, which some readers skip unless told otherwise");
        }
    }

    @Override
    public void write(Row row) throws IOException {
        if (!headerWritten) {
            writeHeader();
        }
        writeCells(reader.columns(), reader.read(row), row.bytes());
    }

    private void writeCells(Struct struct, @Nullable Node @Nullable [] values, byte[] json) throws IOException {
        List<Field> fields = struct.fields();
        for (int i = 0; i < fields.size(); i++) {
            Node value = values == null ? null : values[i];
            if (fields.get(i).type() instanceof Struct inner) {
                writeCells(inner, value == null ? null : reader.fields(value, inner), json);
                continue;
            } else if (value == null) {
                hasEmptyLine |= header.size() == 1;
            } else if (value.kind() == Node.Kind.STRING) {
                writeText(reader.string(value));
            } else if (value.isContainer()) {
                writeText(ByteBuffer.wrap(json, value.start(), value.size()));
            } else {
                out.write(json, value.start(), value.size());
            }
            endCell();
        }
    }

    private void endCell() throws IOException {
        if (++column < header.size()) {
            out.write(delimiter);
        } else {
            out.write('\r');
            out.write('\n');
            column = 0;
        }
    }

    /** The empty string is quoted, to tell it from null. */
    private void writeText(ByteBuffer utf8) throws IOException {
        byte[] text = utf8.array();
        int from = utf8.arrayOffset() + utf8.position();
        int to = from + utf8.remaining();
        boolean quote = from == to;
        for (int i = from; i < to; i++) {
            quote |= needsQuotes[text[i] & 0xFF];
        }
        if (quote) {
            out.write('"');
        }
        if (formulaGuard && isFormula(text, from, to)) {
            hasGuarded = true;
            out.write('\'');
        }
        if (!quote) {
            out.write(text, from, to - from);
            return;
        }
        int start = from;
        for (int i = from; i < to; i++) {
            if (text[i] == '"') {
                // The quote ends this run and also begins the next, which doubles it.
                out.write(text, start, i + 1 - start);
                start = i;
            }
        }
        out.write(text, start, to - start);
        out.write('"');
    }

    private static boolean isFormula(byte[] text, int from, int to) {
        int i = from;
        while (i < to && text[i] == ' ') {
            i++;
        }
        if (i == to || text[i] > '@') {
            return false;
        }
        // The full-width forms are among the three-byte characters that begin with 0xEF.
        int first = text[i] == (byte) 0xEF ? new String(text, i, 3, StandardCharsets.UTF_8).charAt(0) : text[i] & 0xFF;
        return FORMULA_STARTS.indexOf(first) >= 0
                && !SIGNED_NUMBER
                        .matcher(new String(text, i, to - i, StandardCharsets.ISO_8859_1))
                        .matches();
    }

    /**
     * Ends the output with an unclosed quoted field, so that CSV readers fail. Values are validated before any of their
     * cell is written, so the output is always at the start of a cell here.
     */
    @Override
    public void abort(String reason) throws IOException {
        out.write(("\"pjs_aborted: " + reason.replaceAll("[\"\\p{Cc}]", " ")).getBytes(StandardCharsets.UTF_8));
    }
}
