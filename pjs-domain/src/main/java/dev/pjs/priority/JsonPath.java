package dev.pjs.priority;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A selector, in this part of JSONPath (RFC 9535): {@code $}, {@code .name}, {@code ['any name']}, {@code [3]},
 * {@code [0:20]}, {@code [20:]}, {@code [*]}, {@code .*} and {@code ..name}. Immutable.
 */
public final class JsonPath {
    private final String text;
    private final List<Step> steps;

    JsonPath(String text, List<Step> steps) {
        this.text = text;
        this.steps = steps;
    }

    /**
     * Reads a selector.
     *
     * @throws InvalidRuleException with the position of the mistake
     */
    public static JsonPath parse(String text) {
        SelectorParser parser = new SelectorParser(text);
        JsonPath path = parser.selector();
        parser.end();
        return path;
    }

    List<Step> steps() {
        return steps;
    }

    /** Whether it is made of names and indexes alone, and so picks one value at most. */
    boolean isExact() {
        return steps.stream().allMatch(Step::isExact);
    }

    /** Two selectors are equal if they have the same steps, however those are spelled. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof JsonPath that && steps.equals(that.steps);
    }

    @Override
    public int hashCode() {
        return steps.hashCode();
    }

    @Override
    public String toString() {
        return text;
    }
}
