package dev.pjs.document;

/** Scans eight bytes at a time with plain arithmetic. Runs everywhere. */
final class SwarScanner extends Scanner {

    @Override
    String name() {
        return "swar";
    }

    @Override
    int skipText(byte[] text, int from) {
        for (int i = from; ; i += Long.BYTES) {
            long stops = Words.textStops(Words.get(text, i));
            if (stops != 0) {
                return i + Words.first(stops);
            }
        }
    }
}
