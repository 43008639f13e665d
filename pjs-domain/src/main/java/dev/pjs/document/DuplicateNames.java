package dev.pjs.document;

import dev.pjs.internal.Swar;
import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;

/** Finds and removes repeated member names, of which the first position and the last value count (D4). */
final class DuplicateNames {
    private static final long HASH_MULTIPLIER = 0x9E3779B97F4A7C15L;

    /** More collisions than chance explains: the names were made to collide. */
    private static final int MAX_PROBES = 64;

    private record Open(Iterator<Node> labels, Iterator<Node> children, char closer) {}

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
                return new DuplicateMemberIndex(object).exist();
            }
            name = text.end(nameEnd + 1) + 1;
        }
        return false;
    }

    /** A hash of the name, or 0 if it has an escape and so may be another spelling of some other name. */
    private static long hash(byte[] bytes, int from, int to) {
        long hash = HASH_MULTIPLIER;
        for (int i = from; i < to; i += Long.BYTES) {
            long word = Swar.word(bytes, i);
            word = to - i < Long.BYTES ? word & ~(-1L << ((to - i) * 8)) : word;
            if (Swar.quotesAndBackslashes(word) != 0) {
                return 0;
            }
            hash = (Long.rotateLeft(hash, 29) ^ word) * HASH_MULTIPLIER;
        }
        return hash;
    }

    private static boolean add(int[] table, int home, int fingerprint) {
        for (int probe = 0; probe < MAX_PROBES; probe++) {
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
