package dev.pjs.internal;

/**
 * A line and a column as an editor shows them. Both count from 1, the column in code points. A line ends at LF, CR LF or
 * a lone CR.
 *
 * @param afterReturn whether the last byte passed was a CR, so that a CR LF split over two buffers counts once
 */
@Internal
public record TextPosition(long line, long column, boolean afterReturn) {
    public static final TextPosition START = new TextPosition(1, 1);

    public TextPosition(long line, long column) {
        this(line, column, false);
    }

    /** The position reached by passing over a range of UTF-8. */
    public TextPosition after(byte[] text, int from, int to) {
        long lines = line;
        long columns = column;
        boolean wasReturn = afterReturn;
        int i = from;
        for (; i <= to - Long.BYTES; i += Long.BYTES) {
            long word = Swar.word(text, i);
            long starts = Swar.characterStarts(word);
            long returns = Swar.matches(word, '\r');
            long feeds = Swar.matches(word, '\n');
            long breaks = returns | feeds;
            if (breaks == 0) {
                columns += Long.bitCount(starts);
            } else {
                // Shifting by one byte lays each CR over the byte after it. An LF there ends no further line.
                long followsReturn = returns << Byte.SIZE | (wasReturn ? 0x80 : 0);
                lines += Long.bitCount(returns | (feeds & ~followsReturn));
                // Count the characters from the last break on. The break itself stands for column 1.
                columns = Long.bitCount(starts & -Long.highestOneBit(breaks));
            }
            wasReturn = returns < 0;
        }
        for (; i < to; i++) {
            byte b = text[i];
            if (b == '\r' || b == '\n') {
                lines += b == '\n' && wasReturn ? 0 : 1;
                columns = 1;
            } else if ((b & 0xC0) != 0x80) {
                columns++;
            }
            wasReturn = b == '\r';
        }
        return new TextPosition(lines, columns, wasReturn);
    }

    /** Converts a line and column inside a text that begins here to a position in the enclosing text. */
    public TextPosition plus(int innerLine, int innerColumn) {
        return new TextPosition(line + innerLine - 1, innerLine == 1 ? column + innerColumn - 1 : innerColumn);
    }

    @Override
    public String toString() {
        return "line " + line + ", column " + column;
    }
}
