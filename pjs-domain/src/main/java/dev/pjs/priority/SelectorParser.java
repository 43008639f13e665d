package dev.pjs.priority;

import dev.pjs.priority.Step.Form;
import java.util.ArrayList;
import java.util.List;

/** Reads the selector at the beginning of a text. */
final class SelectorParser {
    /** These end a name after a dot. RFC 9535 allows fewer names there, but {@code $.build-id} is unambiguous. */
    private static final String NOT_IN_BARE_NAME = ".[]*'\"=(),?\\";

    private static final int END = -1;

    private final String text;
    private int position;

    SelectorParser(String text) {
        this.text = text;
    }

    /** Reads as far as the selector goes. */
    JsonPath selector() {
        require('$', "'$', the root");
        List<Step> steps = new ArrayList<>();
        while (peek() == '.' || peek() == '[') {
            boolean dotted = take('.');
            boolean anyDepth = dotted && take('.');
            steps.add((anyDepth || !dotted) && take('[') ? bracketed(anyDepth) : bare(anyDepth));
        }
        return new JsonPath(text.substring(0, position), List.copyOf(steps));
    }

    /** Reads the rest of a rule. */
    Priority priority() {
        skipSpaces();
        require('=', peek() == END ? "'=' and a priority" : "'.', '[' or '='");
        skipSpaces();
        String level = text.substring(position);
        try {
            return Priority.parse(level);
        } catch (IllegalArgumentException unknown) {
            throw InvalidRuleException.at(text, position, Priority.FORMS, level);
        }
    }

    void end() {
        if (peek() != END) {
            throw expected("'.' or '['");
        }
    }

    private Step bare(boolean anyDepth) {
        if (take('*')) {
            return wildcard(anyDepth);
        }
        int start = position;
        while (peek() > ' ' && NOT_IN_BARE_NAME.indexOf(peek()) < 0) {
            position++;
        }
        if (position == start) {
            throw expected("a name or '*'");
        }
        return new Step(Form.NAME, text.substring(start, position), 0, 0, anyDepth);
    }

    private Step bracketed(boolean anyDepth) {
        skipSpaces();
        Step step;
        if (take('*')) {
            step = wildcard(anyDepth);
        } else if (peek() == '\'' || peek() == '"') {
            step = new Step(Form.NAME, quoted(), 0, 0, anyDepth);
        } else if (isDigit() || peek() == ':') {
            int from = number(0);
            step = take(':')
                    ? new Step(Form.SLICE, null, from, number(Integer.MAX_VALUE), anyDepth)
                    : new Step(Form.INDEX, null, from, from + 1, anyDepth);
        } else {
            throw expected("a quoted name, an index from 0 up, a slice or '*'");
        }
        skipSpaces();
        require(']', "']'");
        return step;
    }

    private static Step wildcard(boolean anyDepth) {
        return new Step(Form.WILDCARD, null, 0, Integer.MAX_VALUE, anyDepth);
    }

    private int number(int otherwise) {
        skipSpaces();
        int start = position;
        long value = 0;
        while (isDigit()) {
            // No array is this long, so larger numbers all mean the same.
            value = Math.min(value * 10 + (text.charAt(position++) - '0'), Integer.MAX_VALUE - 1);
        }
        boolean absent = position == start;
        skipSpaces();
        return absent ? otherwise : (int) value;
    }

    private String quoted() {
        char quote = text.charAt(position++);
        StringBuilder name = new StringBuilder();
        while (!take(quote)) {
            if (peek() == END) {
                throw expected("the closing quote");
            }
            name.append(take('\\') ? escaped() : text.charAt(position++));
        }
        return name.toString();
    }

    private char escaped() {
        if (take('u')) {
            int code = 0;
            for (int i = 0; i < 4; i++, position++) {
                int digit = peek() < 0x80 ? Character.digit(peek(), 16) : -1;
                if (digit < 0) {
                    throw expected("a hexadecimal digit");
                }
                code = code << 4 | digit;
            }
            return (char) code;
        }
        int letter = "'\"\\/bfnrt".indexOf(peek());
        if (letter < 0) {
            throw expected("one of ' \" \\ / b f n r t u after a backslash");
        }
        position++;
        return "'\"\\/\b\f\n\r\t".charAt(letter);
    }

    private int peek() {
        return position < text.length() ? text.charAt(position) : END;
    }

    private boolean isDigit() {
        return peek() >= '0' && peek() <= '9';
    }

    private boolean take(char c) {
        boolean there = peek() == c;
        position += there ? 1 : 0;
        return there;
    }

    private void require(char c, String expected) {
        if (!take(c)) {
            throw expected(expected);
        }
    }

    private void skipSpaces() {
        while (peek() == ' ' || peek() == '\t') {
            position++;
        }
    }

    private InvalidRuleException expected(String expected) {
        String found = peek() == END ? "" : Character.toString(text.codePointAt(position));
        return InvalidRuleException.at(text, position, expected, found);
    }
}
