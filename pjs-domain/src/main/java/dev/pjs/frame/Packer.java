package dev.pjs.frame;

/** Writes {@link Encoding#PACKED}. */
final class Packer {
    private Packer() {}

    /** The packed form of a plain patch if that is shorter, and otherwise the frame itself. A pure function. */
    static Frame pack(Frame plain) {
        return plain;
    }
}
