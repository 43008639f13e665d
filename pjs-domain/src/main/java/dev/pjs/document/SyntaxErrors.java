package dev.pjs.document;

import dev.pjs.internal.TextPosition;
import java.nio.charset.StandardCharsets;
import java.util.Locale;

/** Puts a syntax error into words: what was found at an offset, and the likely reason. */
final class SyntaxErrors {
    static final String END_OF_DOCUMENT = "the end of the document";

    private static final int MAX_WORD_LENGTH = 20;
    private static final int MAX_PATH_LENGTH = 120;

    private final byte[] in;
    private final int textStart;
    private final int offset;

    SyntaxErrors(byte[] in, int textStart, int offset) {
        this.in = in;
        this.textStart = textStart;
        this.offset = offset;
    }

    InvalidJsonException expected(String expectation, JsonPointer inside) {
        String path = inside.toString();
        if (path.length() > MAX_PATH_LENGTH) {
            path = "..." + path.substring(path.length() - MAX_PATH_LENGTH);
        }
        String place = path.isEmpty() ? "" : " inside " + JsonStrings.quote(path);
        String hint = hint(expectation);
        return new InvalidJsonException(
                TextPosition.START.after(in, textStart, offset),
                "expected " + expectation + place + ", found " + found() + (hint.isEmpty() ? "" : "; " + hint));
    }

    private String found() {
        if (offset >= in.length) {
            return "the end of the input";
        }
        if (isNotUtf8()) {
            return String.format(Locale.ROOT, "the byte 0x%02X", in[offset]);
        }
        int c = in[offset] < 0 ? Utf8.decode(in, offset) : in[offset];
        if (c <= ' ' || c > '~') {
            return String.format(Locale.ROOT, "U+%04X", c);
        }
        return c == '\'' ? "\"'\"" : "'" + word() + "'";
    }

    /** The character at the offset, or the whole word that it begins. */
    private String word() {
        int end = offset + 1;
        while (isLetter(offset) && isLetter(end) && end - offset < MAX_WORD_LENGTH) {
            end++;
        }
        return new String(in, offset, end - offset, StandardCharsets.US_ASCII);
    }

    private String hint(String expectation) {
        int previous = previousToken();
        if (offset >= in.length) {
            return previous < textStart ? "the input is empty" : "the document is cut short";
        }
        int c = in[offset];
        if (offset == 0 && c == 0x1F && at(1) == (byte) 0x8B) {
            return "this looks like gzip: decompress it first";
        } else if (isNotUtf8()) {
            return "the text is not UTF-8 (Windows-1252 or Latin-1, perhaps): save it as UTF-8";
        } else if (c == '#' || (c == '/' && (at(offset + 1) == '/' || at(offset + 1) == '*'))) {
            return "JSON has no comments";
        } else if ((c == '}' || c == ']') && at(previous) == ',') {
            return "JSON allows no trailing comma";
        } else if (expectation.equals(END_OF_DOCUMENT) && beginsValue(c, previous)) {
            return "a second value follows the first, so this looks like JSON Lines, not one document";
        } else if (c == '\'' && at(offset - 1) != '\\') {
            return "JSON strings take double quotes";
        } else if (c > 0 && (word().equals("NaN") || word().equals("Infinity"))) {
            return "JSON has no NaN or Infinity";
        }
        return "";
    }

    private boolean beginsValue(int c, int previous) {
        return c == '{' || c == '[' || c == '"' || (previous < offset - 1 && "-0123456789tfn".indexOf(c) >= 0);
    }

    private boolean isNotUtf8() {
        return in[offset] < 0 && Utf8.decode(in, offset) < 0;
    }

    private boolean isLetter(int i) {
        return (at(i) | 0x20) >= 'a' && (at(i) | 0x20) <= 'z';
    }

    private int previousToken() {
        int i = Math.min(offset, in.length) - 1;
        while (i >= textStart && " \t\r\n".indexOf(in[i]) >= 0) {
            i--;
        }
        return i;
    }

    private int at(int i) {
        return i >= 0 && i < in.length ? in[i] : 0;
    }
}
