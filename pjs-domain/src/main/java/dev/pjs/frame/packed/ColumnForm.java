package dev.pjs.frame.packed;

import dev.pjs.frame.wire.CopyInstructions;
import dev.pjs.frame.wire.TextBuffer;
import java.util.List;

/** The ways in which a packed patch writes a column as an object, each known by the names of its members (K2). */
enum ColumnForm {
    RUNS("runs", "of"),
    PICK("pick", "of"),
    DELTAS("deltas"),
    PREFIX("prefix", "of"),
    MEMBERS("members"),
    HAS("has", "of"),
    TUPLES("tuples"),
    ARRAYS("lengths", "of"),
    OBJECTS("lengths", "names", "of"),
    MIX("mix", "of");

    @SuppressWarnings("ImmutableEnumChecker") // List.of gives an immutable list
    final List<String> names;

    @SuppressWarnings("ImmutableEnumChecker") // never written to, and never given out
    private final byte[][] labels;

    private final int overhead;

    ColumnForm(String... names) {
        this.names = List.of(names);
        labels = new byte[names.length][];
        int bytes = 1;
        for (int i = 0; i < names.length; i++) {
            labels[i] = CopyInstructions.bytes((i == 0 ? "{\"" : ",\"") + names[i] + "\":");
            bytes += labels[i].length;
        }
        overhead = bytes;
    }

    /** Writes what comes before one of the form's members: a brace or a comma, and its name. */
    TextBuffer label(int member, TextBuffer out) {
        return out.put(labels[member]);
    }

    /** The length of the form without its members' values. */
    int overhead() {
        return overhead;
    }
}
