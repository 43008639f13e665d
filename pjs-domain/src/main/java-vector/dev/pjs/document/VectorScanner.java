package dev.pjs.document;

import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;
import org.jspecify.annotations.Nullable;

/**
 * Finds a text's {@link StringStops} and checks its UTF-8 with the widest vectors that the processor has, so that the
 * {@link Indexer} crosses strings without reading them. An indented text goes through the {@link VectorMinifier} first.
 * Loaded by name, by {@link Scanners}, where the module is present.
 *
 * <p>The vectors stay in small loops of their own. In the indexer's loop they would run interpreted, hundreds of times
 * slower, whenever a new kind of document made the JIT compile that loop again.
 */
final class VectorScanner implements Scanner {
    private static final int BLOCK = StringStops.BLOCK;

    /** Tests set {@code pjs.vectorBits} to try any width on any processor. One that it lacks is emulated, slowly. */
    static final VectorSpecies<Byte> SPECIES = VectorSpecies.of(
            byte.class,
            VectorShape.forBitSize(Integer.getInteger(
                    "pjs.vectorBits",
                    Math.min(512, Integer.highestOneBit(ByteVector.SPECIES_PREFERRED.vectorBitSize())))));

    static final int LANES = SPECIES.length();

    /** Below this size, finding the stops costs more than it saves. */
    private static final int MIN_BYTES = 256;

    /** UTF-8 is checked in pieces of this size, and only in those that are not all ASCII. */
    private static final int PIECE = 8 * BLOCK;

    VectorScanner() {
        if (SPECIES.vectorBitSize() < 128) {
            throw new UnsupportedOperationException("this processor has no 128-bit vectors");
        }
    }

    @Override
    public String name() {
        return "vector";
    }

    @Override
    public int width() {
        return SPECIES.vectorBitSize();
    }

    @Override
    public Document index(byte[] source, int start, int maxDepth) {
        Document document = source.length < MIN_BYTES ? null : indexMinified(source, start, maxDepth);
        return document != null ? document : Scanner.super.index(source, start, maxDepth);
    }

    /** The document, if its text has much white space and is valid. */
    @Nullable
    Document indexMinified(byte[] source, int start, int maxDepth) {
        byte[] text = VectorMinifier.minify(source, start);
        try {
            return text == null ? null : new Indexer(text, text, 0, maxDepth, this).run();
        } catch (InvalidJsonException | LimitExceededException refused) {
            return null; // Its line and column are not those of the source.
        }
    }

    @Override
    public @Nullable StringStops findStops(byte[] text, int length) {
        if (length < MIN_BYTES) {
            return null;
        }
        StringStops stops = new StringStops(length);
        int end = (length / BLOCK + 1) * BLOCK;
        for (int from = 0, to; from < end; from = to) {
            to = from + Math.min(PIECE, end - from);
            // A character that the piece before has begun may be cut short in this one.
            boolean beyondAscii = addStops(text, from, to, stops) || (from > 0 && text[from - 1] < 0);
            if (beyondAscii && !VectorUtf8.isPlain(text, from, to)) {
                return null;
            }
        }
        return stops;
    }

    /** Notes the stops in some whole blocks, and returns whether those have any byte beyond ASCII. */
    private static boolean addStops(byte[] text, int from, int to, StringStops stops) {
        ByteVector all = ByteVector.zero(SPECIES);
        for (int block = from; block < to; block += BLOCK) {
            long bits = 0;
            for (int lane = 0; lane < BLOCK; lane += LANES) {
                ByteVector bytes = ByteVector.fromArray(SPECIES, text, block + lane);
                all = all.or(bytes);
                // Flipping bit 1 puts '"' next to the control characters, and flipping the sign makes those the least.
                bits |= bytes.lanewise(XOR, (byte) 0x82)
                                .lt((byte) 0xA1)
                                .or(bytes.eq((byte) '\\'))
                                .toLong()
                        << lane;
            }
            stops.set(block, bits);
        }
        return all.lt((byte) 0).anyTrue();
    }
}
