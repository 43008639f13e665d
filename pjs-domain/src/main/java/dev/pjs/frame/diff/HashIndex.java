package dev.pjs.frame.diff;

/**
 * Finds the positions that have a hash, the one added last first. It gives candidates: the caller compares the bytes. An
 * entry that collides too often is dropped, so hostile input costs a larger update and no more time.
 */
final class HashIndex {
    static final int NONE = -1;

    private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;
    private static final int MAX_PROBES = 32;

    /** For each slot, the hash's fingerprint in the high half, and its newest entry plus 1 in the low. 0 if it is free. */
    private final long[] slots;

    private final int shift;

    // For each entry: its position, the entry before it with the same hash, and how many that hash had with it.
    private final int[] positions;
    private final int[] previous;
    private final byte[] counts;
    private int size;

    HashIndex(int capacity) {
        int bits = Integer.SIZE - Integer.numberOfLeadingZeros(capacity + capacity / 2 + 1);
        slots = new long[1 << bits];
        shift = Long.SIZE - bits;
        positions = new int[capacity];
        previous = new int[capacity];
        counts = new byte[capacity];
    }

    void add(long hash, int position) {
        int slot = slotOf(hash);
        if (slot != NONE) {
            int before = (int) slots[slot] - 1;
            positions[size] = position;
            previous[size] = before;
            counts[size] = (byte) (before == NONE ? 1 : Math.min(counts[before] + 1, Byte.MAX_VALUE));
            slots[slot] = fingerprint(hash) | ++size;
        }
    }

    /** The newest entry with this hash, or {@link #NONE}. */
    int find(long hash) {
        int slot = slotOf(hash);
        return slot == NONE ? NONE : (int) slots[slot] - 1;
    }

    /** As {@link #find}, and removes the entry. */
    int take(long hash) {
        int entry = find(hash);
        if (entry != NONE) {
            slots[slotOf(hash)] = fingerprint(hash) | (previous[entry] + 1);
        }
        return entry;
    }

    /** The next entry with the same hash, or {@link #NONE}. */
    int next(int entry) {
        return previous[entry];
    }

    /** How many entries {@link #next} leads to from this one, itself included, up to 127. */
    int count(int entry) {
        return entry == NONE ? 0 : counts[entry];
    }

    int position(int entry) {
        return positions[entry];
    }

    private int slotOf(long hash) {
        int home = (int) ((hash * MULTIPLIER) >>> shift);
        long fingerprint = fingerprint(hash);
        for (int probe = 0; probe < MAX_PROBES; probe++) {
            int slot = (home + probe) & (slots.length - 1);
            if (slots[slot] == 0 || (slots[slot] ^ fingerprint) >>> 32 == 0) {
                return slot;
            }
        }
        return NONE;
    }

    private static long fingerprint(long hash) {
        return (hash << 32) | Long.MIN_VALUE;
    }
}
