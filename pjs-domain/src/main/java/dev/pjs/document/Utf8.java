package dev.pjs.document;

/** Well-formed UTF-8, as table 3-7 of the Unicode Standard defines it. */
final class Utf8 {
    private Utf8() {}

    static boolean isContinuation(int b) {
        return (b & 0xC0) == 0x80;
    }

    /**
     * The code point of the sequence of two to four bytes at {@code offset}, or -1 if it is cut short, overlong, a
     * surrogate or past U+10FFFF.
     */
    static int decode(byte[] bytes, int offset) {
        int lead = bytes[offset] & 0xFF;
        int length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
        if (lead < 0xC2 || lead > 0xF4 || offset + length > bytes.length) {
            return -1;
        }
        int codePoint = lead & (0x7F >> length);
        for (int i = offset + 1; i < offset + length; i++) {
            if (!isContinuation(bytes[i])) {
                return -1;
            }
            codePoint = codePoint << 6 | (bytes[i] & 0x3F);
        }
        boolean surrogate = codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE;
        return length(codePoint) != length || surrogate || codePoint > Character.MAX_CODE_POINT ? -1 : codePoint;
    }

    static int length(int codePoint) {
        return codePoint < 0x80 ? 1 : codePoint < 0x800 ? 2 : codePoint < 0x10000 ? 3 : 4;
    }

    /**
     * Whether a word begins with a two-byte sequence that needs no further look: 110xxxxx 10xxxxxx, with a lead above
     * 0xC2. Lower leads are overlong or may be U+0085.
     */
    static boolean beginsWithPlainPair(long word) {
        return (word & 0xC0E0) == 0x80C0 && (word & 0x1F) > 2;
    }

    /**
     * Whether a word begins with a three-byte sequence that needs no further look: 1110xxxx 10xxxxxx 10xxxxxx, with
     * any lead but 0xE0 (may be overlong), 0xE2 (may be a line separator) and 0xED (may be a surrogate).
     */
    static boolean beginsWithPlainTriple(long word) {
        int plainLeads = ~(1 | 1 << 0x2 | 1 << 0xD);
        return (word & 0xC0C0F0) == 0x8080E0 && (plainLeads >> (word & 0xF) & 1) != 0;
    }
}
