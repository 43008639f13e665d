package dev.pjs.document;

/** A place in a text as an editor shows it. Worked out only when there is an error to report. */
record Position(int line, int column) {

    static Position of(byte[] utf8, int textStart, int offset) {
        int line = 1;
        int column = 1;
        for (int i = textStart; i < offset; i++) {
            boolean loneReturn = utf8[i] == '\r' && (i + 1 == utf8.length || utf8[i + 1] != '\n');
            if (utf8[i] == '\n' || loneReturn) {
                line++;
                column = 1;
            } else if (!Utf8.isContinuation(utf8[i])) {
                column++;
            }
        }
        return new Position(line, column);
    }

    @Override
    public String toString() {
        return "line " + line + ", column " + column;
    }
}
