package dev.pjs.document;

import static dev.pjs.document.Bitmaps.WORDS;

import java.util.Arrays;
import jdk.incubator.vector.ByteVector;
import org.jspecify.annotations.Nullable;

/**
 * Checks a text on {@link Bitmaps} of bits with the Vector API, and visits no token but brackets, literals and exponents.
 * Loaded by name, by {@link Scanners}, where the module is present.
 *
 * <p>It only learns <em>whether</em> a text is valid. Any that is not goes to the {@link Indexer}, which knows why.
 */
final class VectorScanner implements Scanner {
    /** Below this size, making the bitmaps costs more than they save. */
    private static final int MIN_BYTES = 2 * Chunk.BYTES;

    VectorScanner() {
        if (ByteVector.SPECIES_PREFERRED.length() < Chunk.BLOCK) {
            throw new UnsupportedOperationException("this processor has no 512-bit vectors");
        }
    }

    @Override
    public String name() {
        return "vector";
    }

    @Override
    public Document index(byte[] source, int start, int maxDepth) {
        Document document = source.length < MIN_BYTES ? null : indexIfValid(source, start, maxDepth);
        return document != null ? document : new Indexer(source, start, maxDepth).run();
    }

    static @Nullable Document indexIfValid(byte[] source, int start, int maxDepth) {
        Chunks chunks = new Chunks(source, start);
        Chunk chunk = chunks.chunk;
        StringChecker strings = new StringChecker(chunk);
        GrammarChecker grammar = new GrammarChecker(chunk, strings);
        ScalarChecker scalars = new ScalarChecker(chunk, grammar);
        NestingOffsets stops = new NestingOffsets(chunk, strings);
        BracketMatcher nesting = new BracketMatcher(chunk, stops, source.length, maxDepth);
        long[] blanks = new long[chunks.count * WORDS];

        chunks.forEach(() -> {
            chunk.findKinds();
            strings.check();
            grammar.check();
            scalars.check();
            stops.choose();
            nesting.follow();
            System.arraycopy(chunk.blanks, 0, blanks, chunk.firstBlock, WORDS);
        });
        if (chunk.errors != 0 || !strings.areClosed() || !nesting.isClosed()) {
            return null;
        } else if (nesting.length() == source.length) {
            return nesting.document(Arrays.copyOf(source, source.length + Index.PADDING));
        }
        Minifier minifier = new Minifier(blanks, nesting.length());
        chunks.forEach(() -> minifier.copy(chunk));
        return nesting.document(minifier.minified());
    }

    /** The chunks of a text. They lie in the source itself, but for the last, which is copied and filled up with spaces. */
    private static final class Chunks {
        final Chunk chunk = new Chunk();
        final int count;

        private final byte[] source;
        private final int start;
        private final int inSource;
        private final byte[] tail;

        Chunks(byte[] source, int start) {
            this.source = source;
            this.start = start;
            int length = source.length - start;
            this.count = length / Chunk.BYTES + 1;
            this.inSource = Math.max(0, length - Chunk.LOOKAHEAD) / Chunk.BYTES;
            int from = start + inSource * Chunk.BYTES;
            this.tail = Arrays.copyOfRange(source, from, start + count * Chunk.BYTES + Chunk.LOOKAHEAD);
            Arrays.fill(tail, source.length - from, tail.length, (byte) ' ');
        }

        /** Runs a pass on one chunk after another, up to the first with a error. */
        void forEach(Runnable pass) {
            for (int i = 0; i < count && chunk.errors == 0; i++) {
                chunk.text = i < inSource ? source : tail;
                chunk.offset = i < inSource ? start + i * Chunk.BYTES : (i - inSource) * Chunk.BYTES;
                chunk.firstBlock = i * WORDS;
                pass.run();
            }
        }
    }
}
