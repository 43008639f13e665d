package dev.pjs.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pjs.document.Document;
import dev.pjs.document.Node;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Makes the next version of a document: members and rows are changed, added, dropped, duplicated and shuffled. */
public final class RandomChanges {
    private static final Pattern CHARACTER = Pattern.compile("\\\\u....|\\\\.|.", Pattern.DOTALL);
    private static final List<String> NEW_NAMES =
            List.of("__proto__", "new", "3", "12", "03", "007", "4294967294", "4294967295", "🧭", "z");
    private static final List<String> NEW_TEXTS =
            List.of("🧭", "🧮", "é", "\\ud83e\\udded", "\\ud83e\\uddee", "\\ud83e", "\\\\", "\\n", "other words ");

    private final RandomJson values;
    private final Random random;

    /** One in so many places is changed. */
    private final int rarity;

    public RandomChanges(RandomJson values) {
        this.values = values;
        this.random = values.random();
        this.rarity = 2 << random.nextInt(6);
    }

    public String next(String json) {
        return change(Document.of(json).root());
    }

    private String change(Node value) {
        if (value.depth() > 0 && random.nextInt(4 * rarity) == 0) {
            return value.isObject() && random.nextBoolean() ? asArray(value) : newValue();
        } else if (value.kind() == Node.Kind.STRING) {
            return value.size() > 60 || now() ? changeText(value.toString()) : value.toString();
        } else if (!value.isContainer()) {
            return now() ? String.valueOf(random.nextInt(1000)) : value.toString();
        }
        List<String> children = new ArrayList<>();
        List<String> names = new ArrayList<>(NEW_NAMES);
        value.children().forEach(child -> names.remove(child.name()));
        for (Node child : value.children()) {
            String label = new String(child.label(), UTF_8);
            if (!now()) {
                children.add(label + change(child));
            }
            if (value.isArray() && now()) {
                children.add(random.nextBoolean() ? child.toString() : newValue());
            } else if (value.isObject() && now() && !names.isEmpty()) {
                children.add('"' + names.remove(random.nextInt(names.size())) + "\":" + newValue());
            }
        }
        if (now()) {
            Collections.shuffle(children, random);
        } else if (children.size() > 1 && now()) {
            children.add(random.nextInt(children.size()), children.remove(random.nextInt(children.size())));
        }
        return (value.isObject() ? "{%s}" : "[%s]").formatted(String.join(",", children));
    }

    private String changeText(String string) {
        List<String> characters = new ArrayList<>(CHARACTER
                .matcher(string.substring(1, string.length() - 1))
                .results()
                .map(MatchResult::group)
                .toList());
        for (int edits = random.nextInt(2 + characters.size() / (8 * rarity)); edits > 0; edits--) {
            int at = random.nextInt(4) == 0 ? characters.size() : random.nextInt(characters.size() + 1);
            characters
                    .subList(at, Math.min(characters.size(), at + random.nextInt(4)))
                    .clear();
            characters.add(
                    at, NEW_TEXTS.get(random.nextInt(NEW_TEXTS.size())).repeat(random.nextInt(50) == 0 ? 200 : 1));
        }
        return '"' + String.join("", characters) + '"';
    }

    private static String asArray(Node object) {
        List<String> elements = new ArrayList<>();
        object.children().forEach(member -> elements.add(member.toString()));
        return "[" + String.join(",", elements) + "]";
    }

    private String newValue() {
        return random.nextInt(40) == 0
                ? values.document(false)
                : List.of("1.50", "{}", "[]", "null", "\"x\"", "{\"a\":[1]}", "[\"set\",1]", "[\"remove\"]")
                        .get(random.nextInt(8));
    }

    private boolean now() {
        return random.nextInt(rarity) == 0;
    }
}
