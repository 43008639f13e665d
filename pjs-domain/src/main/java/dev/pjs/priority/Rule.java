package dev.pjs.priority;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Gives a priority to the values that a selector picks, and to all inside them that no other rule picks. Of several
 * rules that pick one value, the last counts.
 */
public record Rule(JsonPath selector, Priority priority) {
    public Rule {
        Objects.requireNonNull(selector, "selector");
        Objects.requireNonNull(priority, "priority");
    }

    /**
     * Reads {@code SELECTOR=PRIORITY}, such as {@code $.items[0:20].name=high}.
     *
     * @throws InvalidRuleException with the position of the mistake
     */
    public static Rule parse(String text) {
        SelectorParser parser = new SelectorParser(text.strip());
        return new Rule(parser.selector(), parser.priority());
    }

    /**
     * Reads one rule a line, skipping blank lines and those that begin with {@code #}.
     *
     * @throws InvalidRuleException with the line and the position of the mistake
     */
    public static List<Rule> parseLines(String text) {
        List<Rule> rules = new ArrayList<>();
        List<String> lines = text.lines().map(String::strip).toList();
        for (int i = 0; i < lines.size(); i++) {
            try {
                if (!lines.get(i).isEmpty() && !lines.get(i).startsWith("#")) {
                    rules.add(parse(lines.get(i)));
                }
            } catch (InvalidRuleException bad) {
                throw new InvalidRuleException("line " + (i + 1) + ": " + bad.getMessage());
            }
        }
        return List.copyOf(rules);
    }

    @Override
    public String toString() {
        return selector + "=" + priority;
    }
}
