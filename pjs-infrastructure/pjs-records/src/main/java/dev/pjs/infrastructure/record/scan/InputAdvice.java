package dev.pjs.infrastructure.record.scan;

import dev.pjs.document.Node;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Recognises input that is not what it was taken for, and words the cause and the remedy. */
final class InputAdvice {
    private static final int MAX_HEAD_BYTES = 200;
    private static final int MAX_SEARCH_DEPTH = 8;
    private static final Pattern SCRIPT =
            Pattern.compile("(?:(?:var|let|const|export) +)*[A-Za-z_$][\\w$.]*(?: *= *|\\()[\\[{]");
    private static final Pattern GUARD = Pattern.compile("\\)]}'|while ?\\(1\\);|for ?\\(;;\\);");
    private static final Pattern MONGO =
            Pattern.compile("found '(?:ObjectId|ISODate|Number(?:Long|Int|Decimal)|BinData|UUID|Timestamp|Long)'");
    private static final Pattern PYTHON = Pattern.compile("found '(?:None|True|False)'");
    private static final Pattern SHELL_WORD = Pattern.compile("[\\w/.@-]+");

    private InputAdvice() {}

    /** What to append to a syntax error in the value that begins at {@code from}: a cause, or nothing. */
    static String cause(String problem, byte[] text, int from, int limit) {
        String head = new String(text, from, Math.min(limit - from, MAX_HEAD_BYTES), StandardCharsets.ISO_8859_1);
        if (GUARD.matcher(head).lookingAt()) {
            return "; some web APIs put this guard before their JSON: remove it";
        } else if (MONGO.matcher(problem).find()) {
            return "; this is the syntax of MongoDB's shell, not JSON: export with mongoexport or EJSON.stringify";
        } else if (SCRIPT.matcher(head).lookingAt()) {
            return "; this is JavaScript around JSON: remove the assignment or the call";
        } else if (PYTHON.matcher(problem).find()) {
            return "; this is how Python prints a value, not JSON: write it with json.dump";
        } else if (problem.contains("control character")
                && (problem.contains("U+000A") || problem.contains("U+000D"))) {
            return "; the line ends inside a string";
        } else if (head.startsWith("```")) {
            return "; this is a Markdown code fence: remove it";
        } else if (problem.contains("no NaN")) {
            return "; --nan-as-null or nanAsNull() reads them as null";
        }
        return head.startsWith("<") ? "; this looks like HTML or XML" : "";
    }

    /** The warning for an input that is only this record, if the records are probably inside it; otherwise null. */
    static @Nullable String forOnlyRecord(Node record) {
        String start = "the input is one record, so there is one row; ";
        if (record.isArray()) {
            return record.hasChildren() ? start + "for a row for each of its elements, add --at ''" : null;
        }
        Node node = record;
        for (int depth = 0; depth < MAX_SEARCH_DEPTH && node.isObject() && node.hasChildren(); depth++) {
            Node largest = Objects.requireNonNull(node.firstChild());
            boolean allObjects = true;
            boolean allArrays = true;
            for (Node member : node.children()) {
                largest = member.size() > largest.size() ? member : largest;
                allObjects &= member.isObject();
                allArrays &= member.isArray();
            }
            boolean several = node.childCount() > 1;
            if (isListOfRecords(largest)) {
                return start + "for a row for each element of its list, add " + at(record, largest);
            } else if (several && allObjects && !hasListOfRecords(largest)) {
                String columns = depth == 0 ? "; if each member is a column, as pandas writes, add --by-column" : "";
                return start + "for a row for each member, add " + at(record, node) + keyColumn(node) + columns;
            } else if (several && allArrays && depth == 0 && haveOneLength(node)) {
                return start + "if each of its lists is a column, add --by-column";
            }
            node = largest;
        }
        return null;
    }

    static boolean isListOfRecords(Node value) {
        Node first = value.isArray() ? value.firstChild() : null;
        return first != null && first.isContainer();
    }

    private static boolean hasListOfRecords(Node object) {
        for (Node member : object.children()) {
            if (isListOfRecords(member) && member.size() > object.size() / 2) {
                return true;
            }
        }
        return false;
    }

    private static boolean haveOneLength(Node object) {
        int length = Objects.requireNonNull(object.firstChild()).childCount();
        for (Node member : object.children()) {
            if (member.childCount() != length) {
                return false;
            }
        }
        return length > 1;
    }

    /** The flag that avoids a clash between the column of names and a member of the rows, if there would be one. */
    private static String keyColumn(Node object) {
        for (Node member : object.children()) {
            if (member.member(KeyedRows.DEFAULT_COLUMN) != null) {
                return " --key-column member_name";
            }
        }
        return "";
    }

    private static String at(Node record, Node inside) {
        return at(inside.pointer()
                .toString()
                .substring(record.pointer().toString().length()));
    }

    /** The flag with its pointer, quoted for a shell if necessary. */
    static String at(String pointer) {
        return "--at " + (SHELL_WORD.matcher(pointer).matches() ? pointer : "'" + pointer.replace("'", "'\\''") + "'");
    }
}
