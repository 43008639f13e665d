package dev.pjs.infrastructure.schema;

import com.networknt.schema.regex.RegularExpression;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Locale;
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

    /** Only ASCII has word characters in ECMAScript, but before JDK 19 Java's boundaries count every letter. */
    private static final String WORD_BOUNDARY = "(?:(?<=\\w)(?!\\w)|(?<!\\w)(?=\\w))";

    private static final String NO_WORD_BOUNDARY = "(?:(?<=\\w)(?=\\w)|(?<!\\w)(?!\\w))";

    /** An escape, a class, the opening of a group, a quantifier, or any other character. */
    private static final Pattern TOKEN = Pattern.compile(
            "\\\\(?:[pPu]\\{[^}]*+}|k<[^>]++>|c[A-Za-z]|.)|\\[(?:[^\\]\\\\]++|\\\\.)*+]|(?<group>\\((?:\\?(?:<[=!]|<[^>]++>|[a-z-]*+[:=!)]))?)"
                    + "|(?<quantifier>(?:[*+?]|\\{(?<least>\\d++)(?:,\\d*+)?})[?+]?)|.",
            Pattern.DOTALL);

    private static final Pattern IN_CLASS =
            Pattern.compile("\\\\(?:[pPu]\\{[^}]*+}|c[A-Za-z]|.)|[\\[&]", Pattern.DOTALL);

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
            java.append(choice ? groupName(token.group()) + PROBE : atom(token.group()));
        }
        return java.toString();
    }

    /** Java allows only ASCII letters and digits in the name of a group, so each name is replaced by its bytes in hex. */
    private static String groupName(String token) {
        int start = token.indexOf('<') + 1;
        if (start == 0 || !token.endsWith(">")) {
            return token;
        }
        byte[] name = token.substring(start, token.length() - 1).getBytes(StandardCharsets.UTF_8);
        return token.substring(0, start) + 'g' + HexFormat.of().formatHex(name) + '>';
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
            case "\\0" -> "\\x00";
            case "\\b" -> WORD_BOUNDARY;
            case "\\B" -> NO_WORD_BOUNDARY;
            default -> {
                if (token.startsWith("[")) {
                    yield "["
                            + IN_CLASS.matcher(token.substring(1))
                                    .replaceAll(part -> Matcher.quoteReplacement(inClass(part.group())));
                }
                yield escape(token);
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

    private static String escape(String token) {
        if (token.startsWith("\\u{")) {
            return "\\x" + token.substring(2);
        } else if (token.startsWith("\\p{") || token.startsWith("\\P{")) {
            return UnicodeProperties.translate(token);
        } else if (token.startsWith("\\c")) {
            // Java's control escapes are right only for capital letters.
            return "\\c" + token.substring(2).toUpperCase(Locale.ROOT);
        }
        return token.startsWith("\\k<") ? groupName(token) : token;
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
