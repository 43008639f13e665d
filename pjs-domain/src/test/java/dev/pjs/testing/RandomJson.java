package dev.pjs.testing;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Documents and rules from a seed. Names come from a small set, so that rules meet them. */
public final class RandomJson {
    public static final List<String> NAMES = List.of(
            "a", "b", "c", "id", "logs", "", "0", "1", "7", "02", "99999999999", "x/y~z", "v1.2", "é語", "n".repeat(90));

    private static final List<String> NUMBERS =
            List.of("0", "-0.0", "7", "19.90", "1e400", "-2E-3", "9007199254740993", "123456789.12345678e+10");
    private static final List<String> PIECES = List.of(
            "a",
            "word ",
            "plain text of some length, ",
            "é",
            "ž",
            "語",
            "🧭",
            "€",
            "\\n",
            "\\\\",
            "\\\"",
            "\\/",
            "\\u00e9",
            "\\ud83e\\udded",
            "\\ud83e",
            "\\udded",
            "\\u2028",
            "[{",
            "}],:",
            "\\\\u0041");
    private static final int[] LEVELS = {0, 10, 25, 50, 70, 80, 100, 255};

    private final Random random;
    private int budget;

    public RandomJson(long seed) {
        random = new Random(seed);
    }

    public Random random() {
        return random;
    }

    /** A minified document, with repeated names only if asked for. */
    public String document(boolean duplicates) {
        budget = 1 << random.nextInt(3, 11);
        StringBuilder json = new StringBuilder();
        value(json, 0, duplicates);
        return json.toString();
    }

    /** The same document with white space between its tokens. */
    public String spaced(String json) {
        StringBuilder out = new StringBuilder(space());
        boolean inString = false;
        for (int i = 0; i < json.length(); i++) {
            char c = json.charAt(i);
            boolean token = !inString && "{}[],:".indexOf(c) >= 0;
            out.append(token ? space() : "").append(c).append(token ? space() : "");
            if (c == '\\') {
                out.append(json.charAt(++i));
            }
            inString ^= c == '"';
        }
        return out.append(space()).toString();
    }

    public List<String> rules() {
        List<String> rules = new ArrayList<>();
        for (int count = random.nextInt(7); count > 0; count--) {
            StringBuilder rule = new StringBuilder("$");
            for (int steps = random.nextInt(12) == 0 ? 0 : random.nextInt(1, 4); steps > 0; steps--) {
                int index = random.nextInt(random.nextBoolean() ? 3 : 50);
                rule.append(
                        switch (random.nextInt(9)) {
                            case 0, 1 -> "['" + pick(NAMES) + "']";
                            case 2 -> "[" + index + "]";
                            case 3 -> "[" + index + ":" + (random.nextBoolean() ? "" : index + random.nextInt(9)) + "]";
                            case 4, 5 -> "[*]";
                            case 6 -> ".*";
                            default -> ".." + pick(List.of("a", "b", "c", "id", "0", "7", "02"));
                        });
            }
            rules.add(rule + "=" + LEVELS[random.nextInt(LEVELS.length)]);
        }
        return rules;
    }

    private void value(StringBuilder json, int depth, boolean duplicates) {
        int kind = budget-- <= 0 || depth > 7 ? random.nextInt(4) : random.nextInt(depth == 0 ? 40 : 8);
        if (kind == 0) {
            json.append(pick(NUMBERS));
        } else if (kind == 1) {
            json.append(pick(List.of("true", "false", "null", "{}", "[]")));
        } else if (kind < 4) {
            json.append('"');
            for (int i = random.nextInt(random.nextInt(depth == 0 ? 2 : 40) == 0 ? 900 : 5); i > 0; i--) {
                json.append(pick(PIECES));
            }
            json.append('"');
        } else if (kind % 2 == 0) {
            json.append('[');
            for (int i = random.nextInt(random.nextInt(5) == 0 ? 90 : 5); i > 0; i--) {
                value(json, depth + 1, duplicates);
                json.append(i > 1 ? "," : "");
            }
            json.append(']');
        } else {
            List<String> names = new ArrayList<>(NAMES);
            for (int i = random.nextInt(12) == 0 ? 40 : 0; i > 0; i--) {
                names.add(String.valueOf(100 + i));
            }
            names.addAll(duplicates ? List.of("a", "\\u0061", "b", "7") : List.of());
            Collections.shuffle(names, random);
            json.append('{');
            for (int i = random.nextInt(names.size()); i > 0; i--) {
                value(json.append('"').append(names.get(i)).append("\":"), depth + 1, duplicates);
                json.append(i > 1 ? "," : "");
            }
            json.append('}');
        }
    }

    private String space() {
        return random.nextBoolean()
                ? ""
                : pick(List.of(" ", "\t", "\r\n", "\n")) + " ".repeat(random.nextInt(3) * random.nextInt(25));
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
