package dev.pjs.application.record;

import dev.pjs.document.JsonPointer;
import dev.pjs.document.Node;

/** A record cannot be read, or cannot be written as it is. The message gives the row, and the line or the field. */
public final class RecordException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    private final long row;
    private final String field;

    /** A problem with a record as a whole. */
    public RecordException(long row, String problem) {
        this(row, "", problem);
    }

    /** A problem with one value of a row. */
    public RecordException(Row row, Node value, String problem) {
        this(row.number(), pointer(row.json(), value), problem);
    }

    private RecordException(long row, String field, String problem) {
        super("row " + row + (field.isEmpty() ? "" : ", field " + field) + ": " + problem);
        this.row = row;
        this.field = field;
    }

    private static String pointer(Node record, Node value) {
        return value.pointer().toString().substring(record.pointer().toString().length());
    }

    /** The record's position in the source, from 1. */
    public long row() {
        return row;
    }

    /** The value at fault, from the record down: the root if it is the record itself. */
    public JsonPointer field() {
        return JsonPointer.of(field);
    }
}
