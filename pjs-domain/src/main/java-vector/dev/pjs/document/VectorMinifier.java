package dev.pjs.document;

import static dev.pjs.document.StringStops.BLOCK;
import static dev.pjs.document.VectorScanner.LANES;
import static dev.pjs.document.VectorScanner.SPECIES;

import java.util.Arrays;
import jdk.incubator.vector.ByteVector;
import org.jspecify.annotations.Nullable;

/**
 * Drops the white space outside strings, without following the grammar. One pass finds the bytes to keep, and another copies
 * them. The result is JSON only if the source is: where dropping a gap would join two tokens, as in {@code 1 2}, there is none.
 */
final class VectorMinifier {
    /** With fewer gaps than one in so many bytes, the {@link Indexer} is quicker at dropping them itself. */
    private static final int MAX_BYTES_PER_GAP = 64;

    /** How many blocks are read between two looks at that rate. */
    private static final int PIECE_BLOCKS = 32;

    /** Enough for most runs between two gaps, and for half a block at least. */
    private static final int COPY_BYTES = Math.max(BLOCK / 2, LANES);

    /** 1 for the bytes that numbers and literals are made of. */
    private static final byte[] IN_SCALAR = new byte[256];

    static {
        "0123456789+-.eEtruefalsenull".chars().forEach(c -> IN_SCALAR[c] = 1);
    }

    private final byte[] source;
    private final int start;

    /** For each block, a bit for each byte that stays. */
    private final long[] kept;

    /** The blocks from this one on are too near the source's end for wide reads, and are read from {@link #tail}. */
    private final int tailBlock;

    private final byte[] tail;

    private int length;
    private int gaps;

    // What one block hands to the next: all ones inside a string, and 1 after a backslash that begins an escape.
    private long inString;
    private long inEscape;

    private int copied;

    // Each is 1 or 0: whether the last byte copied was in a scalar, and whether a gap had such bytes on both sides.
    private int afterScalar;
    private int joined;

    private VectorMinifier(byte[] source, int start) {
        this.source = source;
        this.start = start;
        this.kept = new long[(source.length - start) / BLOCK + 1];
        this.tailBlock = Math.max(0, kept.length - 2);
        this.tail = new byte[3 * BLOCK];
        int from = start + tailBlock * BLOCK;
        Arrays.fill(tail, (byte) ' ');
        System.arraycopy(source, from, tail, 0, source.length - from);
    }

    /** The minified text and {@link Index#PADDING}, or null if there is too little to drop or tokens would be joined. */
    static byte @Nullable [] minify(byte[] source, int start) {
        VectorMinifier minifier = new VectorMinifier(source, start);
        return minifier.findKept() ? minifier.copyKept() : null;
    }

    private boolean findKept() {
        for (int block = 0; block < tailBlock; block += PIECE_BLOCKS) {
            int end = Math.min(block + PIECE_BLOCKS, tailBlock);
            findKept(source, start + block * BLOCK, block, end);
            if (gaps < end * BLOCK / MAX_BYTES_PER_GAP) {
                return false;
            }
        }
        findKept(tail, 0, tailBlock, kept.length);
        return inString == 0;
    }

    private void findKept(byte[] text, int offset, int fromBlock, int toBlock) {
        for (int block = fromBlock, at = offset; block < toBlock; block++, at += BLOCK) {
            long quotes = 0;
            long backslashes = 0;
            long blanks = 0;
            for (int lane = 0; lane < BLOCK; lane += LANES) {
                ByteVector bytes = ByteVector.fromArray(SPECIES, text, at + lane);
                quotes |= bytes.eq((byte) '"').toLong() << lane;
                backslashes |= bytes.eq((byte) '\\').toLong() << lane;
                blanks |= bytes.eq((byte) ' ')
                                .or(bytes.eq((byte) '\n'))
                                .or(bytes.or((byte) ('\t' ^ '\r')).eq((byte) '\r'))
                                .toLong()
                        << lane;
            }
            if ((backslashes | inEscape) != 0) {
                quotes &= ~escaped(backslashes);
            }
            long strings = prefixXor(quotes) ^ inString;
            inString = strings >> (BLOCK - 1);
            long keep = strings | ~blanks;
            kept[block] = keep;
            length += Long.bitCount(keep);
            gaps += Long.bitCount(~keep & (keep << 1));
        }
    }

    /** The bytes of a block that follow a backslash which is not itself escaped. */
    private long escaped(long backslashes) {
        long escaped = inEscape;
        long backslash = 0;
        for (long rest = backslashes & ~escaped; rest != 0; rest &= ~(backslash | escaped)) {
            backslash = Long.lowestOneBit(rest);
            escaped |= backslash << 1;
        }
        inEscape = backslash >>> (BLOCK - 1);
        return escaped;
    }

    /** Sets each bit that has an odd number of set bits at or below it. */
    private static long prefixXor(long bits) {
        long odd = bits ^ bits << 1;
        odd ^= odd << 2;
        odd ^= odd << 4;
        odd ^= odd << 8;
        odd ^= odd << 16;
        return odd ^ odd << 32;
    }

    private byte @Nullable [] copyKept() {
        byte[] minified = new byte[length + Index.PADDING];
        for (int block = 0; block < tailBlock; block += PIECE_BLOCKS) {
            copyKept(source, start + block * BLOCK, block, Math.min(block + PIECE_BLOCKS, tailBlock), minified);
        }
        copyKept(tail, 0, tailBlock, kept.length, minified);
        Arrays.fill(minified, length, minified.length, (byte) 0);
        return joined == 0 ? minified : null;
    }

    /** Copies each run of kept bytes in whole vectors. The next run overwrites the excess. */
    private void copyKept(byte[] text, int offset, int fromBlock, int toBlock, byte[] minified) {
        int to = copied;
        int afterScalar = this.afterScalar;
        int joined = 0;
        long previous = fromBlock == 0 ? 0 : kept[fromBlock - 1];
        for (int block = fromBlock, at = offset; block < toBlock; block++, at += BLOCK) {
            long keep = kept[block];
            // A run that goes on from the block before follows no gap.
            afterScalar &= (int) ~(keep & previous >>> (BLOCK - 1));
            previous = keep;
            long lasts = keep & ~(keep >>> 1);
            for (long firsts = keep & ~(keep << 1); firsts != 0; firsts &= firsts - 1, lasts &= lasts - 1) {
                int first = at + Long.numberOfTrailingZeros(firsts);
                int last = at + Long.numberOfTrailingZeros(lasts);
                joined |= afterScalar & IN_SCALAR[text[first] & 0xFF];
                afterScalar = IN_SCALAR[text[last] & 0xFF];
                copy(text, first, minified, to);
                if (last - first >= COPY_BYTES) {
                    copy(text, first + COPY_BYTES, minified, to + COPY_BYTES);
                }
                to += last - first + 1;
            }
        }
        this.copied = to;
        this.afterScalar = afterScalar;
        this.joined |= joined;
    }

    private static void copy(byte[] text, int from, byte[] minified, int to) {
        for (int lane = 0; lane < COPY_BYTES; lane += LANES) {
            ByteVector.fromArray(SPECIES, text, from + lane).intoArray(minified, to + lane);
        }
    }
}
