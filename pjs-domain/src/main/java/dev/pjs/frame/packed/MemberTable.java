package dev.pjs.frame.packed;

import dev.pjs.document.Document;
import dev.pjs.frame.wire.Wire;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Sorts the members of a column of objects into a column for each name. The names get one order that suits every object,
 * though an object may lack some. An object that contradicts that order, or repeats a name, is an outlier.
 */
final class MemberTable {
    /** Finding a name's column is a linear search, and wider objects are mostly maps. */
    private static final int MAX_COLUMNS = 512;

    /** The values of one name, and the rows that they are from. */
    static final class Column {
        /** The first member with this name. */
        final int member;

        private final int hash;
        private int[] values;
        private int[] rows;
        private int count;

        private Column(int member, int hash, int capacity) {
            this.member = member;
            this.hash = hash;
            values = new int[capacity];
            rows = new int[capacity];
        }

        private void add(int row, int value) {
            if (count == values.length) {
                values = Arrays.copyOf(values, 2 * count);
                rows = Arrays.copyOf(rows, 2 * count);
            }
            values[count] = value;
            rows[count++] = row;
        }

        int[] values() {
            return count == values.length ? values : Arrays.copyOf(values, count);
        }

        /** For each row, 1 if it has this member, or else 0. */
        long[] presence(int rowCount) {
            long[] flags = new long[rowCount];
            for (int i = 0; i < count; i++) {
                flags[rows[i]] = 1;
            }
            return flags;
        }
    }

    private final FlatJson json;
    private final List<Column> columns = new ArrayList<>();
    private final long[] outliers;
    private int outlierCount;

    MemberTable(FlatJson json, int[] objects) {
        this.json = json;
        outliers = new long[objects.length];
        for (int row = 0; row < objects.length && !isFull(); row++) {
            if (!add(row, objects[row])) {
                outliers[row] = 1;
                outlierCount++;
            }
        }
    }

    /** The columns, in order. They mean nothing if there are outliers, or if the table is not usable. */
    List<Column> columns() {
        return columns;
    }

    /** For each row, 1 if it is an outlier, or else 0. */
    long[] outliers() {
        return outliers;
    }

    boolean hasOutliers() {
        return outlierCount > 0;
    }

    /** Whether most objects fit, and the names stay apart in a receiver that decodes them (K2). */
    boolean isUsable() {
        return !isFull() && 2 * outlierCount <= outliers.length && !hasTwoSpellingsOfAName();
    }

    private boolean isFull() {
        return columns.size() > MAX_COLUMNS;
    }

    private boolean add(int row, int object) {
        int next = 0;
        int end = json.nextSibling(object);
        for (int member = json.firstChild(object); member < end && !isFull(); member = json.nextSibling(member)) {
            if (next == columns.size() || !isNamedAs(member, columns.get(next))) {
                int hash = json.hash(json.label(member), json.start(member));
                int found = find(member, hash);
                if (found < 0) {
                    // The names of the first row are likely to be in all of them.
                    int capacity = row == 0 ? Math.min(outliers.length, 1024) : 4;
                    columns.add(next, new Column(member, hash, capacity));
                } else if (found < next) {
                    return false;
                } else {
                    next = found;
                }
            }
            columns.get(next++).add(row, member);
        }
        return true;
    }

    private int find(int member, int hash) {
        for (int i = 0; i < columns.size(); i++) {
            if (columns.get(i).hash == hash && isNamedAs(member, columns.get(i))) {
                return i;
            }
        }
        return -1;
    }

    private boolean isNamedAs(int member, Column column) {
        return json.equal(json.label(member), json.start(member), json.label(column.member), json.start(column.member));
    }

    private boolean hasTwoSpellingsOfAName() {
        if (columns.stream().noneMatch(this::hasEscape)) {
            return false;
        }
        Set<String> names = new HashSet<>();
        for (Column column : columns) {
            byte[] name = Arrays.copyOfRange(json.text, json.label(column.member), json.start(column.member) - 1);
            if (!names.add(Document.of(name, Wire.FRAME_LIMITS).root().text())) {
                return true;
            }
        }
        return false;
    }

    private boolean hasEscape(Column column) {
        for (int at = json.label(column.member), end = json.start(column.member); at < end; at++) {
            if (json.text[at] == '\\') {
                return true;
            }
        }
        return false;
    }
}
