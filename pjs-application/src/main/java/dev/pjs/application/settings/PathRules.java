package dev.pjs.application.settings;

import dev.pjs.priority.Rule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Rules for the paths that fit some patterns. In a pattern, {@code *} and {@code {name}} stand for one segment, and a
 * last {@code **} for any number. Immutable.
 */
public final class PathRules {
    private record Entry(List<String> pattern, List<Rule> rules) {}

    private final List<Entry> entries = new ArrayList<>();

    /** Reads lines, each a pattern, which begins with a slash, or a rule for the pattern above it. */
    PathRules(String text) {
        for (String line :
                text.lines().map(String::strip).filter(each -> !each.isEmpty()).toList()) {
            if (line.startsWith("/")) {
                entries.add(new Entry(pattern(line), new ArrayList<>()));
            } else if (!entries.isEmpty()) {
                entries.get(entries.size() - 1).rules.add(Rule.parse(line));
            } else {
                throw new IllegalArgumentException("'" + line + "' (expected a path pattern, such as /products/*)");
            }
        }
    }

    /** The rules of every pattern that a decoded path fits, in their order. Empty segments do not count. */
    public List<Rule> of(String path) {
        List<String> segments = segments(path);
        return entries.stream()
                .filter(entry -> matches(segments, entry.pattern))
                .flatMap(entry -> entry.rules.stream())
                .toList();
    }

    private static boolean matches(List<String> path, List<String> pattern) {
        for (int i = 0; i < pattern.size(); i++) {
            String wanted = pattern.get(i);
            if (wanted.equals("**")) {
                return true;
            } else if (i == path.size() || !(wanted.equals("*") || wanted.equals(path.get(i)))) {
                return false;
            }
        }
        return path.size() == pattern.size();
    }

    private static List<String> pattern(String text) {
        if (!text.matches("(/([^/*{}?]*|\\*|\\{\\w+}))*(/\\*\\*)?")) {
            throw new IllegalArgumentException(
                    "'" + text + "' (expected a path in which a whole segment may be * or {name}, and the last **)");
        }
        return segments(text.replaceAll("\\{\\w+}", "*"));
    }

    private static List<String> segments(String path) {
        return Arrays.stream(path.split("/", -1))
                .filter(segment -> !segment.isEmpty())
                .toList();
    }
}
