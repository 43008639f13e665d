package dev.pjs.frame;

import java.util.Arrays;
import java.util.stream.Collectors;

/** How a patch is written. The other frames are the same in every encoding. Later releases may add constants. */
public enum Encoding {
    /** A piece of the document's own JSON, in {@code path} and {@code data}, which {@link Reassembler} merges. */
    PLAIN("plain"),
    /**
     * As {@link #PLAIN}, except that a patch which is shorter as columns, runs and a dictionary has those in {@code packed}
     * in place of {@code data}. {@link Reassembler} merges these too.
     */
    PACKED("packed"),
    /**
     * RFC 6902 operations, in {@code ops}, which any JSON Patch library applies to the skeleton's {@code data}. It gives up
     * the order of members, and a long string travels whole.
     */
    JSON_PATCH("json-patch");

    private final String text;

    Encoding(String text) {
        this.text = text;
    }

    /**
     * The encoding with this name, as in the {@code encoding} option.
     *
     * @throws IllegalArgumentException if there is none
     */
    public static Encoding named(String name) {
        for (Encoding encoding : values()) {
            if (encoding.text.equals(name)) {
                return encoding;
            }
        }
        String known = Arrays.stream(values()).map(Encoding::toString).collect(Collectors.joining(", "));
        throw new IllegalArgumentException("encoding: '" + name + "' (expected one of " + known + ")");
    }

    /** The name that {@link #named} reads. */
    @Override
    public String toString() {
        return text;
    }
}
