package dev.pjs.frame.wire;

import dev.pjs.document.Node;
import java.util.Base64;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Writes the fields around a patch's data: type, seq, priority, path, at, pending, open and done.
 */
public final class FrameSyntax {
    private static final byte[] HEAD = CopyInstructions.bytes("{\"type\":\"patch\",\"seq\":");
    private static final byte[] PRIORITY = CopyInstructions.bytes(",\"priority\":");
    private static final byte[] PATH = CopyInstructions.bytes(",\"path\":");
    private static final byte[] AT = CopyInstructions.bytes(",\"at\":");
    private static final byte[] DATA = CopyInstructions.bytes(",\"data\":");
    private static final byte[] PENDING = CopyInstructions.bytes(",\"pending\":");
    private static final byte[] OPEN = CopyInstructions.bytes(",\"open\":[");
    private static final byte[] DONE = CopyInstructions.bytes(",\"done\":[");

    private FrameSyntax() {}

    public static CopyInstructions putHead(CopyInstructions instructions, int seq, int priority) {
        return instructions.put(HEAD).put(seq).put(PRIORITY).put(priority);
    }

    public static CopyInstructions putTarget(CopyInstructions instructions, byte[] path, int at) {
        instructions.put(PATH).putQuoted(path);
        if (at > 0) {
            instructions.put(AT).put(at);
        }
        return instructions.put(DATA);
    }

    /** Which containers of the data are unfinished (D5). */
    public static void putPending(CopyInstructions instructions, BitSet bits) {
        instructions.put(PENDING).putQuoted(Base64.getEncoder().withoutPadding().encode(bits.toByteArray()));
    }

    /** The fields that end a skeleton or a patch. */
    public static void putEnd(
            CopyInstructions instructions, PathEncoder paths, @Nullable Node openString, List<Node> done) {
        putEnd(instructions, openString == null ? null : paths.to(openString), done, paths::to);
    }

    public static <T> void putEnd(
            CopyInstructions instructions, byte @Nullable [] openString, List<T> done, Function<T, byte[]> path) {
        if (openString != null) {
            instructions.put(OPEN).putQuoted(openString).put(']');
        }
        for (int i = 0; i < done.size(); i++) {
            (i == 0 ? instructions.put(DONE) : instructions.put(',')).putQuoted(path.apply(done.get(i)));
        }
        (done.isEmpty() ? instructions : instructions.put(']')).put('}');
    }
}
