package dev.pjs.document;

import static dev.pjs.document.Bitmaps.WORDS;
import static dev.pjs.document.Chunk.SPECIES;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorMask;

/** Copies a text without its white space, a chunk at a time. */
final class Minifier {
    /** Newer than Java 17. The JIT sees through a constant handle. */
    private static final MethodHandle COMPRESS;

    static {
        try {
            COMPRESS = MethodHandles.lookup()
                    .findVirtual(
                            ByteVector.class, "compress", MethodType.methodType(ByteVector.class, VectorMask.class));
        } catch (ReflectiveOperationException tooOld) {
            throw new LinkageError("this JDK cannot compress vectors", tooOld);
        }
    }

    private final long[] blanks;
    private final byte[] minified;
    private int length;

    /** The bitmap of white space is that of the whole text. */
    Minifier(long[] blanks, int minifiedLength) {
        this.blanks = blanks;
        this.minified = new byte[minifiedLength + Index.PADDING];
    }

    void copy(Chunk chunk) {
        int out = length;
        try {
            for (int word = 0; word < WORDS; word++) {
                long kept = ~blanks[chunk.firstBlock + word];
                ByteVector block = ByteVector.fromArray(SPECIES, chunk.text, chunk.offset + word * Chunk.BLOCK);
                ((ByteVector) COMPRESS.invokeExact(block, VectorMask.fromLong(SPECIES, kept))).intoArray(minified, out);
                out += Long.bitCount(kept);
            }
        } catch (RuntimeException | Error unchecked) {
            throw unchecked;
        } catch (Throwable undeclared) {
            throw new AssertionError(undeclared);
        }
        length = out;
    }

    byte[] minified() {
        return minified;
    }
}
