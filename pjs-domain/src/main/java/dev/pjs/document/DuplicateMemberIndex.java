package dev.pjs.document;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;

/**
 * Which members of one object share a name, once names are decoded. It sorts hashes, and takes 16 bytes a member, where a
 * map of an object with millions of names would take many times the document.
 */
final class DuplicateMemberIndex {
    private static final int REPEAT = -1;

    /** Unknown to a document's author, so that names cannot be made to collide. The result does not depend on it. */
    private static final long HASH_MULTIPLIER = ThreadLocalRandom.current().nextLong() | 1;

    private final Node object;
    private final int[] starts;

    /** For the first member of each name, the index of the last; for the others, {@link #REPEAT}. */
    private final int[] lastOf;

    private boolean exist;

    DuplicateMemberIndex(Node object) {
        this.object = object;
        this.starts = new int[object.childCount()];
        this.lastOf = IntStream.range(0, starts.length).toArray();
        long[] byHash = new long[starts.length];
        for (Node member : object.children()) {
            starts[member.index()] = member.entryStart();
            byHash[member.index()] = hash(member.name()) << 32 | member.index();
        }
        Arrays.sort(byHash);
        int from = 0;
        for (int to = 1; to <= byHash.length; to++) {
            if (to == byHash.length || byHash[to] >> 32 != byHash[from] >> 32) {
                if (to - from > 1) {
                    compare(byHash, from, to);
                }
                from = to;
            }
        }
    }

    boolean exist() {
        return exist;
    }

    /** The first member of each name, in order. */
    Iterator<Node> firsts() {
        return distinct().mapToObj(this::member).iterator();
    }

    /** The last member of each name, in the order of the firsts. */
    Iterator<Node> lasts() {
        return distinct().mapToObj(first -> member(lastOf[first])).iterator();
    }

    private IntStream distinct() {
        return IntStream.range(0, lastOf.length).filter(index -> lastOf[index] != REPEAT);
    }

    /** Members of one hash, which are in the order of the object. */
    private void compare(long[] byHash, int from, int to) {
        Map<String, Integer> firsts = new HashMap<>();
        for (int i = from; i < to; i++) {
            int index = (int) byHash[i];
            Integer first = firsts.putIfAbsent(member(index).name(), index);
            if (first != null) {
                lastOf[first] = index;
                lastOf[index] = REPEAT;
                exist = true;
            }
        }
    }

    private Node member(int index) {
        return new Node(object, index, starts[index]);
    }

    /** From 0 to 2^32 - 1. */
    static long hash(String name) {
        long hash = HASH_MULTIPLIER;
        for (int i = 0; i < name.length(); i++) {
            hash = (Long.rotateLeft(hash, 29) ^ name.charAt(i)) * HASH_MULTIPLIER;
        }
        return hash >>> 32;
    }
}
