package dev.pjs.document;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;

/** A hash table of one object's members, by name. Of duplicate names, the first position and the last value count (D4). */
final class MemberTable {
    /** No member starts at offset 0. */
    static final int ABSENT = 0;

    private final Index text;

    /** Open addressing: the offset of the last member of each name. */
    private final int[] slots;

    /** The offset of the first member of each name, in order. Empty unless there are duplicates. */
    private final int[] firsts;

    private final int count;

    MemberTable(Node object) {
        text = object.source();
        int[] offsets = new int[object.childCount()];
        slots = new int[offsets.length + offsets.length / 2 + 1];
        int distinct = 0;
        for (Node member : object.children()) {
            int slot = slotOf(member.name());
            if (slots[slot] == ABSENT) {
                offsets[distinct++] = member.entryStart();
            }
            slots[slot] = member.entryStart();
        }
        count = distinct;
        firsts = Arrays.copyOf(offsets, distinct < offsets.length ? distinct : 0);
    }

    /** How many different names there are. */
    int count() {
        return count;
    }

    /** The offset of the last member with that name, or {@link #ABSENT}. */
    int find(String name) {
        return slots[slotOf(name)];
    }

    /** For an object with duplicates: writes the name that has this position, and its last value. */
    void writeMember(int position, ByteArrayOutputStream out) {
        int first = firsts[position];
        int value = text.nameEnd(find(nameAt(first))) + 1;
        out.write(text.bytes, first, text.nameEnd(first) + 1 - first);
        out.write(text.bytes, value, text.end(value) - value);
    }

    private int slotOf(String name) {
        int slot = (int) (DuplicateMemberIndex.hash(name) % slots.length);
        while (slots[slot] != ABSENT && !nameAt(slots[slot]).equals(name)) {
            slot = (slot + 1) % slots.length;
        }
        return slot;
    }

    private String nameAt(int offset) {
        return JsonStrings.decode(text.bytes, offset + 1, text.nameEnd(offset) - 1);
    }
}
