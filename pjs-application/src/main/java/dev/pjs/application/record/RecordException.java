package dev.pjs.application.record;

import dev.pjs.document.JsonPointer;
import dev.pjs.document.Node;

/** A record cannot be read, or cannot be written as it is. The message gives the row, and the line or the field. */
public final class RecordException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    private final long row;
    private final String field;
    private final String problem;

    /** A problem with a record as a whole or, for row 0, with the text around the records. */
    public RecordException(long row, String problem) {
        this(row, "", problem);
    }

    /** A problem with one value of a row. */
    public RecordException(Row row, Node value, String problem) {
        this(row.number(), pointer(row.json(), value), problem);
    }

    private RecordException(long row, String field, String problem) {
        super(row == 0 ? problem : "row " + row + (field.isEmpty() ? "" : ", field " + field) + ": " + problem);
        this.problem = problem;
        this.row = row;
        this.field = field;
    }

    private static String pointer(Node record, Node value) {
        return value.pointer().toString().substring(record.pointer().toString().length());
    }

    /** The message without the row and the field. */
    public String problem() {
        return problem;
    }

    /** The same failure, with advice on how to fix it. */
    public RecordException withAdvice(String advice) {
        return new RecordException(row, field, problem + "; " + advice);
    }

    /** The record's position in the source, from 1; 0 if no record is at fault. */
    public long row() {
        return row;
    }

    /** The value at fault, from the record down: the root if it is the record itself. */
    public JsonPointer field() {
        return JsonPointer.of(field);
    }
}
