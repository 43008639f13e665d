package dev.pjs.document;

import java.io.ByteArrayOutputStream;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The elements of an array, or the members of an object with each name once (D4), by position. */
final class Rows {
    private final Node container;

    /** Set only for an object with duplicate names. The rows of any other container are one range of bytes. */
    private final @Nullable MemberTable distinct;

    Rows(Node container) {
        this.container = container;
        MemberTable members = container.isObject() ? container.memberTable() : null;
        this.distinct = members != null && members.count() < container.childCount() ? members : null;
    }

    int count() {
        return distinct == null ? container.childCount() : distinct.count();
    }

    /** A container of the same kind with a range of the rows, as far as there are any. */
    byte[] copy(int from, int to) {
        int end = Math.min(to, count());
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(container.isArray() ? '[' : '{');
        if (distinct != null) {
            for (int row = from; row < end; row++) {
                if (row > from) {
                    out.write(',');
                }
                distinct.writeMember(row, out);
            }
        } else if (from < end) {
            int start = Objects.requireNonNull(container.childAt(from)).entryStart();
            int stop = Objects.requireNonNull(container.childAt(end - 1)).end();
            out.write(container.source().bytes, start, stop - start);
        }
        out.write(container.isArray() ? ']' : '}');
        return out.toByteArray();
    }
}
