package dev.pjs.frame.edit;

import dev.pjs.document.Node;
import dev.pjs.document.RawText;
import dev.pjs.frame.wire.TextBuffer;

/** Appends to and splices a held string (E4). It works on the JSON, so every escape keeps its spelling. */
final class StringEdits {
    private static final int ESCAPE_BYTES = 6;

    private StringEdits() {}

    static HeldValue append(HeldValue string, Node text, Object update, EditApplier errors) {
        if (text.kind() != Node.Kind.STRING) {
            throw errors.broken("E1", text, "expected a string to append");
        }
        byte[] added = text.toByteArray();
        if (RawText.isLowSurrogate(added, 1) && endsWithHighSurrogate(string.string(), (int) string.size() - 1)) {
            throw joinsSurrogates(text, errors);
        }
        return string.append(added, update);
    }

    static HeldValue splice(HeldValue string, Node edit, EditApplier errors) {
        byte[] old = string.string();
        int end = (int) string.size() - 1;
        TextBuffer out = new TextBuffer(end + edit.size()).put('"');
        boolean afterHighSurrogate = false;
        int cursor = 1;
        for (Node step = edit.childAt(1); step != null; step = step.next()) {
            byte[] source = old;
            int from = cursor;
            int to;
            if (step.kind() == Node.Kind.STRING) {
                source = step.toByteArray();
                from = 1;
                to = source.length - 1;
            } else {
                int count = errors.countOf(step, "E4");
                for (int left = Math.abs(count); left > 0; left--) {
                    if (cursor == end) {
                        throw errors.broken("E4", step, "the step leaves the string");
                    }
                    cursor += RawText.codePointLength(old, cursor);
                }
                to = count > 0 ? cursor : from;
            }
            if (from < to) {
                if (afterHighSurrogate && RawText.isLowSurrogate(source, from)) {
                    throw joinsSurrogates(step, errors);
                }
                out.put(source, from, to);
                afterHighSurrogate = endsWithHighSurrogate(source, to);
            }
        }
        if (afterHighSurrogate && RawText.isLowSurrogate(old, cursor)) {
            throw joinsSurrogates(edit, errors);
        }
        return HeldValue.of(out.put(old, cursor, end + 1).toByteArray(), null);
    }

    /** Whether the code point before an offset of a JSON string is a lone high surrogate. */
    private static boolean endsWithHighSurrogate(byte[] json, int end) {
        int escape = end - ESCAPE_BYTES;
        if (escape < 1 || !RawText.isHighSurrogate(json, escape)) {
            return false;
        }
        // In a run of backslashes, every other one begins an escape.
        int runStart = escape;
        while (json[runStart - 1] == '\\') {
            runStart--;
        }
        return (escape - runStart) % 2 == 0;
    }

    private static RuntimeException joinsSurrogates(Node where, EditApplier errors) {
        return errors.broken("E4", where, "this would join two lone surrogates");
    }
}
