package dev.pjs.priority;

import java.util.Locale;

/**
 * How soon a value travels. Higher goes first.
 *
 * @param value from 0 to 255
 */
public record Priority(int value) implements Comparable<Priority> {
    /** 255: that of the skeleton. */
    public static final Priority MAX = new Priority(255);
    /** 100: above anything that a built-in strategy gives. */
    public static final Priority CRITICAL = new Priority(100);
    /** 80. */
    public static final Priority HIGH = new Priority(80);
    /** 50: that of a value which neither a rule nor the strategy has singled out. */
    public static final Priority MEDIUM = new Priority(50);
    /** 25. */
    public static final Priority LOW = new Priority(25);
    /** 10. */
    public static final Priority BACKGROUND = new Priority(10);
    /** 0. */
    public static final Priority MIN = new Priority(0);

    static final String FORMS = "0 to 255, critical, high, medium, low or background";

    public Priority {
        if (value < 0 || value > 255) {
            throw new IllegalArgumentException("priority: " + value + " (expected 0 to 255)");
        }
    }

    /** Reads a number from 0 to 255 or the name of a level, in any letter case. */
    public static Priority parse(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "critical" -> CRITICAL;
            case "high" -> HIGH;
            case "medium" -> MEDIUM;
            case "low" -> LOW;
            case "background" -> BACKGROUND;
            default -> {
                if (!text.matches("[0-9]{1,3}")) {
                    throw new IllegalArgumentException("priority: '" + text + "' (expected " + FORMS + ")");
                }
                yield new Priority(Integer.parseInt(text));
            }
        };
    }

    /** Whether this travels no later than the other. */
    public boolean isAtLeast(Priority other) {
        return value >= other.value;
    }

    @Override
    public int compareTo(Priority other) {
        return Integer.compare(value, other.value);
    }

    @Override
    public String toString() {
        return Integer.toString(value);
    }
}
