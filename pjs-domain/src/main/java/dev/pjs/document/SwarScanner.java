package dev.pjs.document;

/** Scans eight bytes at a time with plain arithmetic. Runs everywhere. */
final class SwarScanner extends Scanner {

    @Override
    String name() {
        return "swar";
    }

    @Override
    int copyText(byte[] in, int from, byte[] out, int shift) {
        int i = from;
        while (i <= in.length - Long.BYTES) {
            long word = Words.get(in, i);
            Words.set(out, i - shift, word);
            long stops = Words.textStops(word);
            if (stops != 0) {
                return i + Words.first(stops);
            }
            i += Long.BYTES;
        }
        return copyLastText(in, i, out, shift);
    }

    @Override
    int skipSpaces(byte[] in, int from) {
        int i = from;
        while (i <= in.length - Long.BYTES) {
            long others = Words.get(in, i) ^ Words.SPACES;
            if (others != 0) {
                return i + Words.first(others);
            }
            i += Long.BYTES;
        }
        return skipLastSpaces(in, i);
    }
}
