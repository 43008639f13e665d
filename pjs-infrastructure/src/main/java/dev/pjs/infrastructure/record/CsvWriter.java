package dev.pjs.infrastructure.record;

import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvGenerator;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import dev.pjs.application.record.RecordType;
import dev.pjs.application.record.RecordType.Field;
import dev.pjs.application.record.RecordType.Struct;
import dev.pjs.application.record.RecordWriter;
import dev.pjs.application.record.Row;
import dev.pjs.application.record.RowReader;
import dev.pjs.document.Node;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A cell has no type, so it takes any value as it is spelled. The schema only says which columns there are. */
final class CsvWriter implements RecordWriter {
    /** What begins a formula, in half and full width, and the controls that a spreadsheet skips before one. */
    private static final String FORMULA_STARTS = "=+-@\t\r\n\uFF1D\uFF0B\uFF0D\uFF20";

    /** An empty string, as opposed to null. */
    private static final String EMPTY = "\"\"";

    private static final CsvFactory FACTORY = CsvFactory.builder()
            .enable(CsvGenerator.Feature.STRICT_CHECK_FOR_QUOTING)
            .build();

    private final OutputStream out;
    private final CsvGenerator csv;
    private final RowReader reader;
    private final boolean formulaGuard;
    private final List<String> header;
    private boolean headed;

    // A row is gathered before any of it is written, so one that does not fit leaves no trace.
    private final @Nullable String[] cells;
    private final boolean[] literal;
    private int filled;

    CsvWriter(OutputStream out, RecordType schema, char delimiter, boolean formulaGuard) throws IOException {
        this.out = out;
        this.formulaGuard = formulaGuard;
        reader = new RowReader(schema);
        header = header(reader.columns());
        cells = new String[header.size()];
        literal = new boolean[header.size()];
        csv = FACTORY.createGenerator(out);
        csv.setSchema(CsvSchema.emptySchema().withColumnSeparator(delimiter).withLineSeparator("\r\n"));
        if (schema instanceof Struct) {
            writeHeader();
        }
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
        headed = true;
        csv.writeStartArray();
        for (String heading : header) {
            csv.writeString(guarded(heading));
        }
        csv.writeEndArray();
    }

    @Override
    public void write(Row row) throws IOException {
        filled = 0;
        gather(reader.columns(), reader.read(row));
        if (!headed) {
            writeHeader();
        }
        csv.writeStartArray();
        for (int i = 0; i < cells.length; i++) {
            String cell = cells[i];
            if (cell == null) {
                csv.writeRawValue(cells.length == 1 ? EMPTY : ""); // readers would skip an empty line
            } else if (literal[i] || cell.isEmpty()) {
                csv.writeRawValue(literal[i] ? cell : EMPTY);
            } else {
                csv.writeString(cell);
            }
        }
        csv.writeEndArray();
    }

    private void gather(Struct struct, @Nullable Node @Nullable [] values) {
        List<Field> fields = struct.fields();
        for (int i = 0; i < fields.size(); i++) {
            Node value = values == null ? null : values[i];
            if (fields.get(i).type() instanceof Struct inner) {
                gather(inner, value == null ? null : reader.fields(value, inner));
            } else if (value == null) {
                cells[filled++] = null;
            } else {
                boolean string = value.kind() == Node.Kind.STRING;
                literal[filled] = !string && !value.isContainer();
                cells[filled++] = string ? guarded(text(reader.string(value))) : value.toString();
            }
        }
    }

    private static String text(ByteBuffer utf8) {
        return new String(utf8.array(), utf8.arrayOffset() + utf8.position(), utf8.remaining(), StandardCharsets.UTF_8);
    }

    private String guarded(String text) {
        int first = 0;
        while (first < text.length() && text.charAt(first) == ' ') {
            first++;
        }
        boolean formula = first < text.length() && FORMULA_STARTS.indexOf(text.charAt(first)) >= 0;
        return formulaGuard && formula ? '\'' + text : text;
    }

    @Override
    public void flush() throws IOException {
        csv.flush();
    }

    /** A last field whose quote never closes. */
    @Override
    public void abort(String reason) throws IOException {
        csv.flush();
        out.write(("\"pjs_aborted: " + reason.replaceAll("[\"\\p{Cc}]", " ")).getBytes(StandardCharsets.UTF_8));
    }
}
