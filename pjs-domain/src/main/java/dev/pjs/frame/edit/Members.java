package dev.pjs.frame.edit;

import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** The members of a held object, in order. One is found, removed or put before another in constant time. */
final class Members implements Iterable<Members.Member> {
    static final class Member {
        final String name;

        /** The name as it was spelled, with its quotes and colon. */
        final byte[] label;

        HeldValue value;

        // The members form a ring.
        private Member next = this;
        private Member previous = this;

        Member(String name, byte[] label, HeldValue value) {
            this.name = name;
            this.label = label;
            this.value = value;
        }

        /** Its length with its name and a comma. */
        long size() {
            return label.length + value.size() + 1;
        }
    }

    private final Map<String, Member> byName = new HashMap<>();
    private @Nullable Member first;

    @Nullable
    Member get(String name) {
        return byName.get(name);
    }

    /** Adds a member directly before another, or at the end. */
    void add(Member member, @Nullable Member before) {
        Member successor = before != null ? before : first;
        if (successor != null) {
            member.next = successor;
            member.previous = successor.previous;
            successor.previous.next = member;
            successor.previous = member;
        }
        if (first == null || first == before) {
            first = member;
        }
        byName.put(member.name, member);
    }

    void remove(Member member) {
        byName.remove(member.name);
        member.previous.next = member.next;
        member.next.previous = member.previous;
        if (first == member) {
            first = byName.isEmpty() ? null : member.next;
        }
    }

    /** The same members in a list of their own. The values are shared. */
    Members copy() {
        Members copy = new Members();
        forEach(member -> copy.add(new Member(member.name, member.label, member.value), null));
        return copy;
    }

    @Override
    public Iterator<Member> iterator() {
        return new Iterator<>() {
            private @Nullable Member next = first;

            @Override
            public boolean hasNext() {
                return next != null;
            }

            @Override
            public Member next() {
                Member current = next;
                if (current == null) {
                    throw new NoSuchElementException();
                }
                next = current.next == first ? null : current.next;
                return current;
            }
        };
    }
}
