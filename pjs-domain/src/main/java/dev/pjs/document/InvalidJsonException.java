package dev.pjs.document;

import dev.pjs.internal.TextPosition;

/** The input is not JSON. The message gives the place, what was expected and what was found. */
public final class InvalidJsonException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    private final int line;
    private final int column;
    private final String problem;

    InvalidJsonException(TextPosition position, String problem) {
        super(position + ": " + problem);
        this.line = (int) position.line();
        this.column = (int) position.column();
        this.problem = problem;
    }

    /** The line, counted from 1. */
    public int line() {
        return line;
    }

    /** The column, in code points, counted from 1. */
    public int column() {
        return column;
    }

    /** The message without the line and column. */
    public String problem() {
        return problem;
    }
}
