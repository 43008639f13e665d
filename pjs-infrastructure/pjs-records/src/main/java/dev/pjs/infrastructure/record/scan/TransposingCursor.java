package dev.pjs.infrastructure.record.scan;

import dev.pjs.application.record.RecordException;
import dev.pjs.document.Document;
import dev.pjs.document.JsonData.JsonString;
import dev.pjs.document.Node;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;

/**
 * Reads objects whose members are columns. A column is an object from the key of each row to its value, as pandas writes
 * by default, or a list. No row is whole before the last column, so each object is held, within the limits of one record.
 */
public final class TransposingCursor extends TextCursor {
    private final String keyColumn;
    private Iterator<Map.Entry<String, StringJoiner>> rows = Collections.emptyIterator();
    private boolean keyed;

    public TransposingCursor(InputWindow window, String keyColumn) {
        super(window);
        this.keyColumn = keyColumn;
    }

    @Override
    boolean load() throws IOException {
        while (!rows.hasNext()) {
            if (window.peekValue() == InputWindow.END) {
                return false;
            } else if (window.peekValue() != '{') {
                throw window.unexpected("an object of columns");
            }
            rows = transpose(window.readValue(window.valueEnd(), 0).root());
        }
        Map.Entry<String, StringJoiner> row = rows.next();
        Document cells = Document.of(row.getValue().toString().getBytes(StandardCharsets.UTF_8), RecordLimits.MAXIMUM);
        loadOne(keyed ? KeyedRows.of(number() + 1, keyColumn, row.getKey(), cells.root()) : cells);
        rows.remove();
        return true;
    }

    private Iterator<Map.Entry<String, StringJoiner>> transpose(Node table) {
        Map<String, StringJoiner> cellsByKey = new LinkedHashMap<>();
        Node first = table.firstChild();
        keyed = first != null && first.isObject();
        for (Node column : table.children()) {
            String name = new JsonString(column.name()).toString();
            if (keyed ? !column.isObject() : !column.isArray()) {
                throw new RecordException(
                        0, "expected the column " + name + " to be " + (keyed ? "an object" : "a list"));
            } else if (!keyed && column.index() > 0 && column.childCount() != cellsByKey.size()) {
                throw new RecordException(
                        0,
                        "the column " + name + " has " + column.childCount() + " values, and the first has "
                                + cellsByKey.size());
            }
            for (Node cell : column.children()) {
                cellsByKey
                        .computeIfAbsent(
                                keyed ? cell.name() : String.valueOf(cell.index()),
                                key -> new StringJoiner(",", "{", "}"))
                        .add(name + ':' + cell);
            }
        }
        return cellsByKey.entrySet().iterator();
    }
}
