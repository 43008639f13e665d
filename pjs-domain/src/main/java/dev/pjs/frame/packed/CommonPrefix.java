package dev.pjs.frame.packed;

import dev.pjs.frame.wire.TextBuffer;
import java.util.Arrays;

/** Writes strings that begin alike, such as URLs and dates, with their beginning once. */
final class CommonPrefix {
    private static final int ESCAPE = "\\u0000".length();

    private CommonPrefix() {}

    /** Writes a column of strings as {@code prefix} if that is shorter than a list, and says whether it did. */
    static boolean write(FlatJson json, int[] strings, TextBuffer out) {
        int start = json.start(strings[0]) + 1;
        int shared = json.size(strings[0]) - 2;
        for (int row = 1; row < strings.length && savesBytes(shared, strings.length); row++) {
            int other = json.start(strings[row]) + 1;
            shared = Math.min(shared, json.size(strings[row]) - 2);
            int mismatch = Arrays.mismatch(json.text, start, start + shared, json.text, other, other + shared);
            shared = mismatch < 0 ? shared : mismatch;
        }
        shared = wholeCodePoints(json.text, start, start + shared) - start;
        if (!savesBytes(shared, strings.length)) {
            return false;
        }
        ColumnForm.PREFIX
                .label(0, out)
                .put(json.text, start - 1, start + shared)
                .put('"');
        ColumnForm.PREFIX.label(1, out);
        for (int row = 0; row < strings.length; row++) {
            out.put(row == 0 ? '[' : ',').put('"');
            out.put(json.text, json.start(strings[row]) + 1 + shared, json.end(strings[row]));
        }
        out.put(']').put('}');
        return true;
    }

    private static boolean savesBytes(int shared, int count) {
        return (long) shared * (count - 1) > ColumnForm.PREFIX.overhead() + 2;
    }

    /** The last offset up to a limit that is not inside a code point or an escape, nor after a high surrogate. */
    private static int wholeCodePoints(byte[] text, int from, int limit) {
        int cut = from;
        for (int at = from; at < limit; ) {
            boolean isEscape = text[at] == '\\';
            boolean isUnicodeEscape = isEscape && text[at + 1] == 'u';
            boolean isHighSurrogate =
                    isUnicodeEscape && (text[at + 2] | 0x20) == 'd' && "89abAB".indexOf(text[at + 3]) >= 0;
            // The first byte of a UTF-8 sequence begins with as many ones as the sequence has bytes.
            int ones = Integer.numberOfLeadingZeros(~text[at] << 24);
            at += isUnicodeEscape ? ESCAPE : isEscape ? 2 : Math.max(1, ones);
            cut = at <= limit && !isHighSurrogate ? at : cut;
        }
        return cut;
    }
}
