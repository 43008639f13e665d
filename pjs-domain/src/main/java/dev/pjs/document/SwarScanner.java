package dev.pjs.document;

/** Follows the grammar token by token, and crosses each eight bytes at a time with plain arithmetic. Runs everywhere. */
final class SwarScanner implements Scanner {
    @Override
    public String name() {
        return "swar";
    }

    @Override
    public Document index(byte[] source, int start, int maxDepth) {
        return new Indexer(source, start, maxDepth).run();
    }
}
