package dev.pjs.priority;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What the {@code auto} strategy reads into member names. It goes by whole words: "catalog" does not match "log". */
final class NameHeuristics {
    private static final long[] FACTS = words("""
            id uuid key name title label type kind version status state ok success code message error errors warnings
            total totals count summary meta metadata page pagination cursor next""");
    private static final long[] LOW = words("log logs history histories audit changelog revisions archive");
    private static final long[] BACKGROUND =
            words("debug analytics telemetry trace traces tracing diagnostics stacktrace");

    /** A longer name is data, not a label. */
    private static final int MAX_NAME_LENGTH = 64;

    /** A word is a number, five bits for each letter. This is one that is too long for that, or not all ASCII. */
    private static final long UNKNOWN = -1;

    private NameHeuristics() {}

    static boolean isFact(String name) {
        return mentions(name, FACTS);
    }

    /** The priority that the name suggests, if it suggests a low one. */
    static @Nullable Priority lowPriorityOf(String name) {
        return mentions(name, BACKGROUND) ? Priority.BACKGROUND : mentions(name, LOW) ? Priority.LOW : null;
    }

    /** Looks up the whole name, and its parts in camelCase, snake_case or kebab-case, in any letter case. */
    private static boolean mentions(String name, long[] vocabulary) {
        long whole = 0;
        long part = 0;
        for (int i = 0; i < name.length() && name.length() <= MAX_NAME_LENGTH; i++) {
            char c = name.charAt(i);
            boolean separator = !Character.isLetter(c);
            if (separator || (i > 0 && Character.isUpperCase(c) && Character.isLowerCase(name.charAt(i - 1)))) {
                if (Arrays.binarySearch(vocabulary, part) >= 0) {
                    return true;
                }
                part = 0;
            }
            part = separator ? 0 : append(part, c);
            whole = append(whole, c);
        }
        return Arrays.binarySearch(vocabulary, part) >= 0
                || (whole != part && Arrays.binarySearch(vocabulary, whole) >= 0);
    }

    private static long append(long word, int c) {
        int lower = c | 0x20;
        return word >>> 55 != 0 || lower < 'a' || lower > 'z' ? UNKNOWN : word << 5 | (lower - 'a' + 1);
    }

    private static long[] words(String text) {
        return Arrays.stream(text.split("\\s+", -1))
                .mapToLong(word -> word.chars().asLongStream().reduce(0, (sofar, c) -> append(sofar, (int) c)))
                .sorted()
                .toArray();
    }
}
