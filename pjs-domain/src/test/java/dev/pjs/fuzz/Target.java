package dev.pjs.fuzz;

import java.util.stream.Stream;

/** What must hold for any input to one part of the engine. */
interface Target {
    /** Returns if the input is handled rightly or refused in the documented way, and throws otherwise. */
    void check(byte[] input);

    /** Inputs that reach deep into that part, for a fuzzer to start from. */
    Stream<String> seeds();

    static Target named(String name) {
        return switch (name) {
            case "index" -> new IndexTarget();
            case "selector" -> new SelectorTarget();
            case "reassembler" -> new ReassemblerTarget();
            case "update" -> new UpdateTarget();
            case "packed" -> new PackedTarget();
            default ->
                throw new IllegalArgumentException(name + " (expected index, selector, reassembler, update or packed)");
        };
    }

    /** An assertion that costs nothing while it holds. */
    static void require(boolean condition, String claim) {
        if (!condition) {
            throw new AssertionError("expected that " + claim);
        }
    }
}
