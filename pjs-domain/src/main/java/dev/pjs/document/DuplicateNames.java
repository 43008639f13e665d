package dev.pjs.document;

import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;

/** Finds and removes repeated member names, of which the first position and the last value count (D4). */
final class DuplicateNames {
    /** More collisions than chance explains: the names were made to collide. */
    private static final int MAX_PROBES = 64;

    private record Open(Iterator<Node> labels, Iterator<Node> children, char closer) {}

    private DuplicateNames() {}

    /** Compares hashes of the names as written, and decodes them only if that leaves a doubt. */
    static boolean occurIn(Node object, Index text) {
        int members = text.children(object.start());
        int[] seen = tableFor(members < 0 ? 7 : members); // a small object has at most 12
        for (int name = object.start() + 1; name < object.end(); ) {
            int nameEnd = text.nameEnd(name);
            if (!add(seen, NameHashes.hash(text.bytes, name + 1, nameEnd - 1))) {
                return new DuplicateMemberIndex(object).exist();
            }
            name = text.end(nameEnd + 1) + 1;
        }
        return false;
    }

    /** An empty table for the hashes of so many names. */
    static int[] tableFor(int names) {
        return new int[4 * Integer.highestOneBit(names)];
    }

    /** Adds the hash of a name, and says whether that name is sure to be new. */
    static boolean add(int[] table, long hash) {
        int home = (int) (hash >>> Long.numberOfLeadingZeros(table.length - 1));
        int fingerprint = Long.hashCode(hash) | 1;
        for (int probe = 0; probe < MAX_PROBES && hash != NameHashes.ESCAPED; probe++) {
            int slot = (home + probe) & (table.length - 1);
            if (table[slot] == fingerprint) {
                return false;
            } else if (table[slot] == 0) {
                table[slot] = fingerprint;
                return true;
            }
        }
        return false;
    }

    static byte[] remove(Node root) {
        ByteArrayOutputStream out = new ByteArrayOutputStream(root.size());
        Deque<Open> open = new ArrayDeque<>();
        Node node = root;
        while (true) {
            out.writeBytes(
                    open.isEmpty()
                            ? node.label()
                            : open.element().labels().next().label());
            if (node.hasChildren()) {
                out.write(node.isObject() ? '{' : '[');
                open.push(open(node));
            } else {
                out.writeBytes(node.toByteArray());
                while (!open.isEmpty() && !open.element().children().hasNext()) {
                    out.write(open.pop().closer());
                }
                if (open.isEmpty()) {
                    return out.toByteArray();
                }
                out.write(',');
            }
            node = open.element().children().next();
        }
    }

    private static Open open(Node container) {
        char closer = container.isObject() ? '}' : ']';
        if (!container.hasDuplicateNames()) {
            Iterable<Node> children = container.children();
            return new Open(children.iterator(), children.iterator(), closer);
        }
        DuplicateMemberIndex namesakes = new DuplicateMemberIndex(container);
        return new Open(namesakes.firsts(), namesakes.lasts(), closer);
    }
}
