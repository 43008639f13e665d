package dev.pjs.infrastructure.schema;

import com.networknt.schema.regex.RegularExpressions;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** Translates the Unicode property escapes of ECMAScript, where several names differ from Java's or mean something else. */
final class UnicodeProperties {
    /** The binary properties that Java has, by their names and aliases, as the contents of a character class. */
    private static final Map<String, String> BINARY = byEachName(Map.ofEntries(
            Map.entry("Any", "\\x00-\\x{10FFFF}"),
            Map.entry("ASCII", "\\x00-\\x7F"),
            Map.entry("ASCII_Hex_Digit AHex", "0-9A-Fa-f"),
            Map.entry("Alphabetic Alpha", "\\p{IsAlphabetic}"),
            Map.entry("Assigned", "\\p{IsAssigned}"),
            Map.entry("Hex_Digit Hex", "0-9A-Fa-f\\uFF10-\\uFF19\\uFF21-\\uFF26\\uFF41-\\uFF46"),
            Map.entry("Ideographic Ideo", "\\p{IsIdeographic}"),
            Map.entry("Join_Control Join_C", "\\p{IsJoin_Control}"),
            Map.entry("Lowercase Lower", "\\p{IsLowercase}"),
            Map.entry("Noncharacter_Code_Point NChar", "\\p{IsNoncharacter_Code_Point}"),
            Map.entry("Uppercase Upper", "\\p{IsUppercase}"),
            Map.entry("White_Space space", "\\p{IsWhite_Space}"),
            Map.entry("Combining_Mark", "\\p{M}"),
            Map.entry("cntrl", "\\p{Cc}"),
            Map.entry("digit", "\\p{Nd}"),
            Map.entry("punct", "\\p{P}")));

    private UnicodeProperties() {}

    private static Map<String, String> byEachName(Map<String, String> byNames) {
        Map<String, String> all = new HashMap<>();
        byNames.forEach(
                (names, members) -> Arrays.stream(names.split(" ", -1)).forEach(name -> all.put(name, members)));
        return Map.copyOf(all);
    }

    /** Translates one whole escape, positive or negated. Throws if Java has no such property. */
    static String translate(String escape) {
        boolean negated = escape.charAt(1) == 'P';
        String name = escape.substring(3, escape.length() - 1).replaceFirst("^(?:General_Category|gc)=", "");
        String members = BINARY.get(name);
        if (members == null) {
            members = RegularExpressions.replaceLongformCharacterProperties("\\p{" + name + '}');
        }
        String java = (negated ? "[^" : "[") + members + ']';
        try {
            return Pattern.compile(java).pattern();
        } catch (PatternSyntaxException unknown) {
            throw new PatternSyntaxException("the Unicode property " + name + " is not supported", escape, 0);
        }
    }
}
