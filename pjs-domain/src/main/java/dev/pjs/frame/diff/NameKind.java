package dev.pjs.frame.diff;

import dev.pjs.document.Node;
import dev.pjs.document.RawText;

/** The kinds of name that M3 tells apart, because JavaScript lists array indexes before all other names. */
enum NameKind {
    ARRAY_INDEX,
    /** All digits and no array index, such as {@code 02}. */
    DIGITS,
    OTHER;

    private static final long MAX_ARRAY_INDEX = (1L << 32) - 2;

    static NameKind of(Node member) {
        byte first = RawText.nameStart(member);
        if ((first < '0' || first > '9') && first != '\\') {
            return OTHER;
        }
        String name = member.name();
        for (int i = 0; i < name.length(); i++) {
            if (name.charAt(i) < '0' || name.charAt(i) > '9') {
                return OTHER;
            }
        }
        boolean canonical = name.length() <= 10 && (name.length() == 1 || name.charAt(0) != '0');
        return canonical && Long.parseLong(name) <= MAX_ARRAY_INDEX ? ARRAY_INDEX : DIGITS;
    }
}
