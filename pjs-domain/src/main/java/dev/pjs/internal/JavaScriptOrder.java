package dev.pjs.internal;

/** JavaScript lists the members whose names are array indexes first, in ascending order. Rules M3 and D5 allow for that. */
@Internal
public final class JavaScriptOrder {
    /** Sorts after every index. */
    public static final long NO_INDEX = Long.MAX_VALUE;

    private static final long MAX_INDEX = 0xFFFFFFFEL;

    private JavaScriptOrder() {}

    /** Whether a name that is written with this first byte can be all digits. An escape may stand for a digit. */
    public static boolean mayBeIndex(byte first) {
        return (first >= '0' && first <= '9') || first == '\\';
    }

    /** The array index that a name is, or {@link #NO_INDEX}. */
    public static long indexOf(String name) {
        boolean canonical = isDigits(name) && name.length() <= 10 && (name.charAt(0) != '0' || name.length() == 1);
        long index = canonical ? Long.parseLong(name) : NO_INDEX;
        return index <= MAX_INDEX ? index : NO_INDEX;
    }

    public static boolean isDigits(String name) {
        for (int i = 0; i < name.length(); i++) {
            if (name.charAt(i) < '0' || name.charAt(i) > '9') {
                return false;
            }
        }
        return !name.isEmpty();
    }
}
