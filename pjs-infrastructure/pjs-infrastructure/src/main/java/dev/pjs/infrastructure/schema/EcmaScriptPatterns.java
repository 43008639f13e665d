package dev.pjs.infrastructure.schema;

import com.networknt.schema.regex.RegularExpression;
import com.networknt.schema.regex.RegularExpressions;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/**
 * Translates a schema's ECMAScript regular expressions for the JDK's engine, and charges matching to the {@link
 * WorkBudget}.
 */
final class EcmaScriptPatterns {
    /**
     * An empty lookahead, which always matches but calls {@code length()} on the text. It is inserted after each choice
     * in a pattern, so that even backtracking that reads no character is charged.
     */
    private static final String PROBE = "(?=)";

    private static final String SPACE = "\\t-\\r\\p{Z}\\uFEFF";

    /** An escape, a class, the opening of a group, a quantifier, or any other character. */
    private static final Pattern TOKEN = Pattern.compile(
            "\\\\(?:[pPu]\\{[^}]*+}|c[A-Za-z]|.)|\\[(?:[^\\]\\\\]++|\\\\.)*+]|(?<group>\\((?:\\?(?:<[=!]|<\\w++>|[a-z-]*+[:=!)]))?)"
                    + "|(?<quantifier>(?:[*+?]|\\{(?<least>\\d++)(?:,\\d*+)?})[?+]?)|.",
            Pattern.DOTALL);

    private static final Pattern IN_CLASS = Pattern.compile("\\\\(?:[pPu]\\{[^}]*+}|.)|[\\[&]", Pattern.DOTALL);

    /** Repetitions of an empty match are not charged, so the repeat count itself is limited. */
    private static final int MAX_REPEAT_DIGITS = 5;

    private EcmaScriptPatterns() {}

    static RegularExpression compile(String source) {
        try {
            Pattern pattern = Pattern.compile(translate(source));
            return text -> pattern.matcher(new MeteredText(text, WorkBudget.current()))
                    .useTransparentBounds(true)
                    .find();
        } catch (PatternSyntaxException bad) {
            throw new WorkBudget.Abort(new InvalidSchemaException(
                    "the schema's pattern '" + source + "' is not a regular expression: " + bad.getDescription()));
        }
    }

    private static String translate(String source) {
        StringBuilder java = new StringBuilder();
        for (Matcher token = TOKEN.matcher(source); token.find(); ) {
            WorkBudget.current().allocate(32L * token.group().length());
            String least = token.group("least");
            if (least != null && least.length() > MAX_REPEAT_DIGITS) {
                throw new PatternSyntaxException("a repeat count is above 99999", source, token.start());
            } else if (token.group().equals("[")) {
                throw new PatternSyntaxException("a character class is not closed", source, token.start());
            }
            boolean choice = token.group("group") != null
                    || token.group("quantifier") != null
                    || token.group().equals("|");
            java.append(choice ? token.group() + PROBE : atom(token.group()));
        }
        return java.toString();
    }

    /** Translates the tokens that mean different things in ECMAScript and Java. */
    private static String atom(String token) {
        return switch (token) {
            case "$" -> "\\z";
            case "." -> "[^\\n\\r\\u2028\\u2029]";
            case "{", "}" -> "\\" + token;
            case "[]" -> "(?!)";
            case "[^]" -> "[\\s\\S]";
            case "\\s" -> "[" + SPACE + "]";
            case "\\S" -> "[^" + SPACE + "]";
            case "\\v" -> "\\x0B";
            default -> {
                if (token.startsWith("[")) {
                    yield "["
                            + IN_CLASS.matcher(token.substring(1))
                                    .replaceAll(part -> Matcher.quoteReplacement(inClass(part.group())));
                }
                yield token.startsWith("\\u{") ? "\\x" + token.substring(2) : property(token);
            }
        };
    }

    private static String inClass(String part) {
        return switch (part) {
            case "[", "&" -> "\\" + part;
            case "\\b" -> "\\x08";
            default -> atom(part);
        };
    }

    private static String property(String token) {
        if (!token.startsWith("\\p{") && !token.startsWith("\\P{")) {
            return token;
        }
        String shortForm = RegularExpressions.replaceLongformCharacterProperties("\\p" + token.substring(2));
        return token.substring(0, 2) + shortForm.substring(2);
    }

    private record MeteredText(String text, WorkBudget budget) implements CharSequence {
        @Override
        public int length() {
            budget.spend(1);
            return text.length();
        }

        @Override
        public char charAt(int index) {
            budget.spend(1);
            return text.charAt(index);
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return text.subSequence(start, end);
        }

        @Override
        public String toString() {
            return text;
        }
    }
}
