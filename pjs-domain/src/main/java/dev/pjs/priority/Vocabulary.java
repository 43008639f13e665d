package dev.pjs.priority;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the {@code auto} strategy reads into member names. It goes by whole words: a catalog is no log. */
final class Vocabulary {
    private static final Set<String> FACTS = words("""
            id uuid key name title label type kind version status state ok success code message error errors warnings
            total totals count summary meta metadata page pagination cursor next""");
    private static final Set<String> LOW = words("log logs history histories audit changelog revisions archive");
    private static final Set<String> BACKGROUND =
            words("debug analytics telemetry trace traces tracing diagnostics stacktrace");

    /** A longer name is data, not a label. */
    private static final int LONGEST_NAME = 64;

    private Vocabulary() {}

    static boolean isFact(String name) {
        return mentions(wordsOf(name), FACTS);
    }

    /** The priority that the name suggests, if it suggests a low one. */
    static @Nullable Priority canWait(String name) {
        List<String> words = wordsOf(name);
        return mentions(words, BACKGROUND) ? Priority.BACKGROUND : mentions(words, LOW) ? Priority.LOW : null;
    }

    private static boolean mentions(List<String> words, Set<String> vocabulary) {
        for (String word : words) {
            if (vocabulary.contains(word)) {
                return true;
            }
        }
        return false;
    }

    /** The whole name, and its parts in camelCase, snake_case or kebab-case, all in lower case. */
    private static List<String> wordsOf(String name) {
        List<String> words = new ArrayList<>(4);
        if (name.length() > LONGEST_NAME) {
            return words;
        }
        int start = 0;
        for (int i = 0; i < name.length(); i++) {
            char c = name.charAt(i);
            boolean separator = !Character.isLetter(c);
            if (separator || (i > start && Character.isUpperCase(c) && Character.isLowerCase(name.charAt(i - 1)))) {
                words.add(name.substring(start, i).toLowerCase(Locale.ROOT));
                start = separator ? i + 1 : i;
            }
        }
        if (start > 0) {
            words.add(name.substring(start).toLowerCase(Locale.ROOT));
        }
        words.add(name.toLowerCase(Locale.ROOT));
        return words;
    }

    private static Set<String> words(String text) {
        return Set.of(text.split("\\s+", -1));
    }
}
