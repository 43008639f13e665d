package dev.pjs.document;

import dev.pjs.internal.Internal;
import dev.pjs.internal.Swar;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Reads member names, and keeps a stack of their hashes. So one reading of a name finds its end, matches it against the
 * rules, and shows that its object has no duplicates. Names whose hashes differ are different; equal hashes prove nothing.
 */
@Internal
public final class NameHashes {
    /** In place of the hash of a name with an escape, which may be another spelling of any name. */
    public static final long ESCAPED = 0;

    private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;

    /** Further names are counted and not kept, and their objects are left in doubt. */
    private static final int MAX_KEPT = 1 << 16;

    /** Up to so many names are compared without a table. */
    private static final int FEW = 48;

    private static final long[] NONE = {};

    private final Index text;
    private long[] hashes = NONE;
    private int count;
    private long last;

    /** For the names of this document. */
    public NameHashes(Document document) {
        this.text = document.index;
    }

    /** The hash that {@link #read} gives this name, where it is written without escapes. */
    public static long of(String name) {
        byte[] utf8 = name.getBytes(StandardCharsets.UTF_8);
        return hash(Arrays.copyOf(utf8, utf8.length + Long.BYTES), 0, utf8.length);
    }

    /** The hash of the name in a range, or {@link #ESCAPED}. */
    static long hash(byte[] bytes, int from, int to) {
        long hash = MULTIPLIER;
        for (int i = from; i <= to; i += Long.BYTES) {
            long word = firstBytes(Swar.word(bytes, i), to - i);
            if (Swar.quotesAndBackslashes(word) != 0) {
                return ESCAPED;
            }
            hash = mix(hash, word);
        }
        return hash;
    }

    /** Pushes the hash of the name that starts here, and returns the offset of its value. */
    public int read(int entryStart) {
        long hash = MULTIPLIER;
        for (int i = entryStart + 1; ; i += Long.BYTES) {
            long word = Swar.word(text.bytes, i);
            long stops = Swar.quotesAndBackslashes(word);
            if (stops != 0) {
                int length = Swar.first(stops);
                boolean ends = text.bytes[i + length] == '"';
                push(ends ? mix(hash, firstBytes(word, length)) : ESCAPED);
                return ends ? i + length + 2 : text.nameEnd(entryStart) + 1;
            }
            hash = mix(hash, word);
        }
    }

    /** The hash of the name that was read last. */
    public long last() {
        return last;
    }

    /** How many hashes the stack has. */
    public int count() {
        return count;
    }

    /** Pops the hashes from a position on. */
    public void dropFrom(int position) {
        count = position;
    }

    /** Whether the names from a position on are sure to differ from each other. */
    public boolean areDistinct(int from) {
        if (count > MAX_KEPT) {
            return false;
        } else if (count - from > FEW) {
            return areDistinctInTable(from);
        }
        long seen = 0; // One bit of 64 for each hash, so that only a few need a search.
        for (int i = from; i < count; i++) {
            long bit = 1L << (hashes[i] >>> 58);
            if (hashes[i] == ESCAPED || ((seen & bit) != 0 && occursIn(from, i, hashes[i]))) {
                return false;
            }
            seen |= bit;
        }
        return true;
    }

    private boolean occursIn(int from, int to, long hash) {
        int i = from;
        while (i < to && hashes[i] != hash) {
            i++;
        }
        return i < to;
    }

    private boolean areDistinctInTable(int from) {
        int[] table = DuplicateNames.tableFor(count - from);
        for (int i = from; i < count; i++) {
            if (!DuplicateNames.add(table, hashes[i])) {
                return false;
            }
        }
        return true;
    }

    private void push(long hash) {
        last = hash;
        if (count == hashes.length && count < MAX_KEPT) {
            hashes = Arrays.copyOf(hashes, Math.max(32, 2 * count));
        }
        if (count < hashes.length) {
            hashes[count] = hash;
        }
        count++;
    }

    private static long mix(long hash, long word) {
        return (Long.rotateLeft(hash, 29) ^ word) * MULTIPLIER;
    }

    private static long firstBytes(long word, int count) {
        return count < Long.BYTES ? word & ~(-1L << (count * Byte.SIZE)) : word;
    }
}
