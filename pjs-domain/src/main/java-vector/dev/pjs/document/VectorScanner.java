package dev.pjs.document;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorSpecies;

/** Scans 32 bytes at a time with the Vector API. Loaded by name, by {@link Scanners}, where the module is present. */
final class VectorScanner extends Scanner {
    /** Most strings end within 32 bytes, so a wider vector would only cross more cache lines. */
    private static final VectorSpecies<Byte> LANES = ByteVector.SPECIES_256;

    private static final int WIDTH = 32;

    VectorScanner() {
        if (ByteVector.SPECIES_PREFERRED.length() < WIDTH) {
            throw new UnsupportedOperationException("this processor has no 256-bit vectors");
        }
    }

    @Override
    String name() {
        return "vector";
    }

    @Override
    int skipText(byte[] text, int from) {
        for (int i = from; ; i += WIDTH) {
            ByteVector bytes = ByteVector.fromArray(LANES, text, i);
            // Lanes are signed, so "less than a space" also finds every byte beyond ASCII.
            long stops = bytes.lt((byte) ' ')
                    .or(bytes.eq((byte) '"'))
                    .or(bytes.eq((byte) '\\'))
                    .toLong();
            if (stops != 0) {
                return i + Long.numberOfTrailingZeros(stops);
            }
        }
    }
}
