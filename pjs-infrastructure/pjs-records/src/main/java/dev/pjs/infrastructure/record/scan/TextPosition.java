package dev.pjs.infrastructure.record.scan;

/** A place in a text as an editor shows it. Both count from 1, the column in code points. */
record TextPosition(long line, long column) {
    static final TextPosition START = new TextPosition(1, 1);

    /** The place that is reached by passing over some UTF-8. */
    TextPosition after(byte[] text, int from, int to) {
        long lines = line;
        long columns = column;
        int i = from;
        for (; i <= to - Long.BYTES; i += Long.BYTES) {
            long word = Bytes.word(text, i);
            long starts = Bytes.characterStarts(word);
            long breaks = Bytes.matches(word, '\n');
            if (breaks == 0) {
                columns += Long.bitCount(starts);
            } else {
                lines += Long.bitCount(breaks);
                // Of the starts from the last break on, the break's own stands for column 1.
                columns = Long.bitCount(starts & -Long.highestOneBit(breaks));
            }
        }
        for (; i < to; i++) {
            lines += text[i] == '\n' ? 1 : 0;
            columns = text[i] == '\n' ? 1 : columns + ((text[i] & 0xC0) == 0x80 ? 0 : 1);
        }
        return new TextPosition(lines, columns);
    }

    /** The place that has this line and column in a text which begins here. */
    TextPosition plus(int innerLine, int innerColumn) {
        return new TextPosition(line + innerLine - 1, innerLine == 1 ? column + innerColumn - 1 : innerColumn);
    }

    @Override
    public String toString() {
        return "line " + line + ", column " + column;
    }
}
