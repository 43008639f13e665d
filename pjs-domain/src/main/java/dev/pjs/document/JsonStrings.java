package dev.pjs.document;

import dev.pjs.internal.Swar;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;

/** JSON's string syntax. Whatever reads here reads text that has been validated. */
final class JsonStrings {
    private static final String HEX = "0123456789abcdef";

    private JsonStrings() {}

    /** What a backslash and this letter stand for, or -1. */
    static int unescape(int letter) {
        return switch (letter) {
            case '"', '\\', '/' -> letter;
            case 'b' -> '\b';
            case 'f' -> '\f';
            case 'n' -> '\n';
            case 'r' -> '\r';
            case 't' -> '\t';
            default -> -1;
        };
    }

    static int hexDigit(int c) {
        if (c >= '0' && c <= '9') {
            return c - '0';
        }
        int lower = c | 0x20;
        return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
    }

    /** Whether the four bytes from an offset on can follow a backslash and a u. */
    static boolean areHexDigits(byte[] text, int from) {
        return (hexDigit(text[from]) | hexDigit(text[from + 1]) | hexDigit(text[from + 2]) | hexDigit(text[from + 3]))
                >= 0;
    }

    /** Whether common line readers split on this character although JSON allows it in a string (F1). */
    static boolean isLineSeparator(int c) {
        return c == 0x85 || c == 0x2028 || c == 0x2029;
    }

    /** Valid JSON with those characters, which can only be in its strings, as escapes. */
    static byte[] escapeLineSeparators(byte[] json, int length) {
        ByteArrayOutputStream out = new ByteArrayOutputStream(length + 64);
        int copied = 0;
        for (int i = 0; i < length; i++) {
            int c = json[i] == (byte) 0xC2 || json[i] == (byte) 0xE2 ? Utf8.decode(json, i) : 0;
            if (isLineSeparator(c)) {
                out.write(json, copied, i - copied);
                out.writeBytes(
                        appendEscape(new StringBuilder(), (char) c).toString().getBytes(StandardCharsets.UTF_8));
                copied = i + Utf8.length(c);
            }
        }
        out.write(json, copied, length - copied);
        return out.toByteArray();
    }

    static boolean hasEscape(byte[] bytes, int from, int to) {
        for (int i = from; i < to; i += Long.BYTES) {
            // Inside a string a quote only follows a backslash, so any match before the end is an escape.
            long stops = Swar.quotesAndBackslashes(Swar.word(bytes, i));
            if (stops != 0) {
                return i + Swar.first(stops) < to;
            }
        }
        return false;
    }

    /** The text between two offsets inside a string. */
    static String decode(byte[] bytes, int from, int to) {
        if (!hasEscape(bytes, from, to)) {
            return new String(bytes, from, to - from, StandardCharsets.UTF_8);
        }
        StringBuilder text = new StringBuilder(to - from);
        int plain = from;
        for (int i = from; i < to; ) {
            if (bytes[i] != '\\') {
                i++;
                continue;
            }
            text.append(new String(bytes, plain, i - plain, StandardCharsets.UTF_8));
            boolean numeric = bytes[i + 1] == 'u';
            text.append(numeric ? numericEscape(bytes, i) : (char) unescape(bytes[i + 1]));
            i += numeric ? 6 : 2;
            plain = i;
        }
        return text.append(new String(bytes, plain, to - plain, StandardCharsets.UTF_8))
                .toString();
    }

    /** The name of the member whose value starts at this offset. */
    static String nameBefore(byte[] bytes, int value) {
        int closingQuote = value - 2;
        int quote = closingQuote - 1;
        while (bytes[quote] != '"' || bytes[quote - 1] == '\\') {
            quote--;
        }
        return decode(bytes, quote + 1, closingQuote);
    }

    /**
     * The last offset, up to {@code limit}, that lies between two code points and outside any escape or pair of
     * surrogate escapes (M4). {@code from} must be such an offset.
     */
    static int boundary(byte[] bytes, int from, int limit) {
        int cut = limit;
        while (Utf8.isContinuation(bytes[cut])) {
            cut--;
        }
        for (int i = cut - 1; i >= from && i > cut - 6; i--) {
            if (beginsEscape(bytes, from, i)) {
                cut = i + (bytes[i + 1] == 'u' ? 6 : 2) > cut ? i : cut;
                break;
            }
        }
        int before = cut - 6;
        boolean splitsPair = before >= from
                && bytes[before + 1] == 'u'
                && beginsEscape(bytes, from, before)
                && Character.isHighSurrogate(numericEscape(bytes, before))
                && bytes[cut] == '\\'
                && bytes[cut + 1] == 'u'
                && Character.isLowSurrogate(numericEscape(bytes, cut));
        return splitsPair ? before : cut;
    }

    /** In a run of backslashes, every other one begins an escape. */
    private static boolean beginsEscape(byte[] bytes, int from, int offset) {
        int i = offset;
        while (i >= from && bytes[i] == '\\') {
            i--;
        }
        return (offset - i) % 2 == 1;
    }

    private static char numericEscape(byte[] bytes, int backslash) {
        int c = 0;
        for (int i = backslash + 2; i < backslash + 6; i++) {
            c = c << 4 | hexDigit(bytes[i]);
        }
        return (char) c;
    }

    /** The text as a JSON string that is one line, has no control characters and survives UTF-8 encoding. */
    static String quote(String text) {
        return appendQuoted(new StringBuilder(text.length() + 2), text).toString();
    }

    static StringBuilder appendQuoted(StringBuilder json, String text) {
        json.append('"');
        for (int i = 0; i < text.length(); ) {
            int c = text.codePointAt(i);
            i += Character.charCount(c);
            switch (c) {
                case '"', '\\' -> json.append('\\').append((char) c);
                case '\n' -> json.append("\\n");
                case '\r' -> json.append("\\r");
                case '\t' -> json.append("\\t");
                default -> {
                    boolean loneSurrogate = c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE;
                    if (Character.isISOControl(c) || isLineSeparator(c) || loneSurrogate) {
                        appendEscape(json, (char) c);
                    } else {
                        json.appendCodePoint(c);
                    }
                }
            }
        }
        return json.append('"');
    }

    private static StringBuilder appendEscape(StringBuilder json, char c) {
        json.append("\\u");
        for (int bit = 12; bit >= 0; bit -= 4) {
            json.append(HEX.charAt(c >> bit & 0xF));
        }
        return json;
    }
}
