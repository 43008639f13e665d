package dev.pjs.document;

import static dev.pjs.document.VectorScanner.LANES;
import static dev.pjs.document.VectorScanner.SPECIES;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorMask;

/** Checks {@link Utf8} a vector at a time, by holding each byte against the three before it. */
final class VectorUtf8 {
    private static final int LOOKBEHIND = 3;

    private VectorUtf8() {}

    /**
     * Whether each byte in a range of whole vectors may follow those before it, and none ends a line separator. Those the
     * {@link Indexer} has to see, since it escapes them.
     */
    static boolean isPlain(byte[] text, int from, int to) {
        if (from > 0) {
            return isPlainAfterStart(text, from, to);
        }
        byte[] first = new byte[LOOKBEHIND + LANES];
        System.arraycopy(text, 0, first, LOOKBEHIND, LANES);
        return isPlainAfterStart(first, LOOKBEHIND, first.length) && isPlainAfterStart(text, LANES, to);
    }

    /** One method, because a vector that is passed to another is put on the heap unless the JIT inlines that. */
    private static boolean isPlainAfterStart(byte[] text, int from, int to) {
        for (int i = from; i < to; i += LANES) {
            // As signed bytes, the continuations are the least, then come the leads, and then ASCII.
            ByteVector bytes = ByteVector.fromArray(SPECIES, text, i);
            ByteVector back1 = ByteVector.fromArray(SPECIES, text, i - 1);
            ByteVector back2 = ByteVector.fromArray(SPECIES, text, i - 2);
            ByteVector back3 = ByteVector.fromArray(SPECIES, text, i - 3);
            ByteVector unsignedBack1 = back1.lanewise(XOR, (byte) 0x80);

            VectorMask<Byte> isContinuation = bytes.lt((byte) 0xC0);
            VectorMask<Byte> mustContinue = unsignedBack1
                    .compare(GT, (byte) (0xBF ^ 0x80))
                    .or(back2.and((byte) 0xE0).eq((byte) 0xE0))
                    .or(back3.and((byte) 0xF0).eq((byte) 0xF0));
            VectorMask<Byte> overlong = back1.and((byte) 0xFE)
                    .eq((byte) 0xC0)
                    .or(back1.eq((byte) 0xE0).and(bytes.lt((byte) 0xA0)))
                    .or(back1.eq((byte) 0xF0).and(bytes.lt((byte) 0x90)));
            VectorMask<Byte> surrogate = back1.eq((byte) 0xED).and(bytes.compare(GT, (byte) 0x9F));
            VectorMask<Byte> tooLarge = unsignedBack1
                    .compare(GT, (byte) (0xF4 ^ 0x80))
                    .or(back1.eq((byte) 0xF4).and(bytes.compare(GT, (byte) 0x8F)));
            VectorMask<Byte> lineSeparator = back2.eq((byte) 0xE2)
                    .and(back1.eq((byte) 0x80))
                    .and(bytes.and((byte) 0xFE).eq((byte) 0xA8))
                    .or(back1.eq((byte) 0xC2).and(bytes.eq((byte) 0x85)));

            if (isContinuation.toLong() != mustContinue.toLong()
                    || overlong.or(surrogate).or(tooLarge).or(lineSeparator).anyTrue()) {
                return false;
            }
        }
        return true;
    }
}
