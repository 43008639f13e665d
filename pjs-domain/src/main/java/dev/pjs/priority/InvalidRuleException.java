package dev.pjs.priority;

/** A rule or a selector cannot be used. The message gives the position and what was expected there. */
public final class InvalidRuleException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;
    private static final int MAX_QUOTE_LENGTH = 200;

    InvalidRuleException(String message) {
        super(message);
    }

    static InvalidRuleException at(String text, int index, String expected, String found) {
        return new InvalidRuleException(
                "bad rule " + quote(text) + " at position " + (text.codePointCount(0, index) + 1) + ": expected "
                        + expected + ", found " + (found.isEmpty() ? "the end" : quote(found)));
    }

    private static String quote(String text) {
        String shown = text.length() > MAX_QUOTE_LENGTH ? text.substring(0, MAX_QUOTE_LENGTH) + "..." : text;
        return "'" + shown.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?") + "'";
    }
}
