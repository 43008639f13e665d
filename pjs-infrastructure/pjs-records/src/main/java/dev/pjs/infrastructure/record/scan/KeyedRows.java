package dev.pjs.infrastructure.record.scan;

import dev.pjs.application.record.RecordException;
import dev.pjs.document.Document;
import dev.pjs.document.JsonData.JsonString;
import dev.pjs.document.Node;
import java.nio.charset.StandardCharsets;

/** Makes a record of an object's member: its name in one column, and then its own members or its value. */
public final class KeyedRows {
    public static final String DEFAULT_COLUMN = "key";
    private static final String VALUE_COLUMN = "value";

    private KeyedRows() {}

    static Document of(long row, String column, String name, Node value) {
        if (value.isObject() ? value.member(column) != null : column.equals(VALUE_COLUMN)) {
            throw new RecordException(
                    row,
                    "the record already has a member " + new JsonString(column)
                            + "; name another column for its key with --key-column or keyColumn()");
        }
        String rest = !value.isObject()
                ? ",\"" + VALUE_COLUMN + "\":" + value + '}'
                : value.hasChildren() ? ',' + value.toString().substring(1) : "}";
        String json = "{" + new JsonString(column) + ':' + new JsonString(name) + rest;
        return Document.of(json.getBytes(StandardCharsets.UTF_8), RecordLimits.MAXIMUM);
    }
}
