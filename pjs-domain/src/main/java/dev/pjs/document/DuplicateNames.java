package dev.pjs.document;

import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** Finds and removes repeated member names, of which the first position and the last value count (D4). */
final class DuplicateNames {
    private static final long MIXER = 0x9E3779B97F4A7C15L;

    /** More collisions than chance explains: the names were made to collide. */
    private static final int MOST_PROBES = 64;

    private DuplicateNames() {}

    /** Compares hashes of the names as written, and decodes them only if that leaves a doubt. */
    static boolean occurIn(Node object, Index text) {
        int members = text.children(object.start());
        int bits = 33 - Integer.numberOfLeadingZeros(members < 0 ? 7 : members); // a small object has at most 12
        int[] seen = new int[1 << bits];
        for (int name = object.start() + 1; name < object.end(); ) {
            int nameEnd = text.nameEnd(name);
            long hash = hash(text.bytes, name + 1, nameEnd - 1);
            if (hash == 0 || !add(seen, (int) (hash >>> (Long.SIZE - bits)), Long.hashCode(hash) | 1)) {
                return occurWhenDecoded(object);
            }
            name = text.end(nameEnd + 1) + 1;
        }
        return false;
    }

    /** A hash of the name, or 0 if it has an escape and so may be another spelling of some other name. */
    private static long hash(byte[] bytes, int from, int to) {
        long hash = MIXER;
        for (int i = from; i < to; i += Long.BYTES) {
            long word = Words.get(bytes, i);
            word = to - i < Long.BYTES ? word & ~(-1L << ((to - i) * 8)) : word;
            if (Words.quotesAndBackslashes(word) != 0) {
                return 0;
            }
            hash = (Long.rotateLeft(hash, 29) ^ word) * MIXER;
        }
        return hash;
    }

    private static boolean add(int[] table, int home, int fingerprint) {
        for (int probe = 0; probe < MOST_PROBES; probe++) {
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

    private static boolean occurWhenDecoded(Node object) {
        Set<String> names = new HashSet<>();
        for (Node member : object.children()) {
            if (!names.add(member.name())) {
                return true;
            }
        }
        return false;
    }

    static byte[] remove(Node root) {
        record Open(Iterator<Node> labels, Iterator<Node> children, char closer) {}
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
                open.push(new Open(distinct(node, true), distinct(node, false), node.isObject() ? '}' : ']'));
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

    /** The children in order, with the first or the last of those that share a name. */
    private static Iterator<Node> distinct(Node container, boolean first) {
        if (!container.hasDuplicateNames()) {
            return container.children().iterator();
        }
        Map<String, Node> members = new LinkedHashMap<>();
        for (Node member : container.children()) {
            members.merge(member.name(), member, (earlier, later) -> first ? earlier : later);
        }
        return members.values().iterator();
    }
}
