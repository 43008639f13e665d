package dev.pjs.frame;

import dev.pjs.document.Node;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The fields around a frame's data. */
final class Envelope {
    private static final byte[] HEAD = Tape.bytes("{\"type\":\"patch\",\"seq\":");
    private static final byte[] PRIORITY = Tape.bytes(",\"priority\":");
    private static final byte[] PATH = Tape.bytes(",\"path\":");
    private static final byte[] AT = Tape.bytes(",\"at\":");
    private static final byte[] DATA = Tape.bytes(",\"data\":");
    private static final byte[] OPEN = Tape.bytes(",\"open\":[");
    private static final byte[] DONE = Tape.bytes(",\"done\":[");

    private Envelope() {}

    static Tape putHead(Tape tape, int seq, int priority) {
        return tape.put(HEAD).put(seq).put(PRIORITY).put(priority);
    }

    static Tape putTarget(Tape tape, byte[] path, int at) {
        tape.put(PATH).putQuoted(path);
        if (at > 0) {
            tape.put(AT).put(at);
        }
        return tape.put(DATA);
    }

    /** The fields that end a skeleton or a patch. */
    static void putEnd(Tape tape, Paths paths, @Nullable Node openString, List<Node> done) {
        putEnd(tape, openString == null ? null : paths.to(openString), done, paths::to);
    }

    static <T> void putEnd(Tape tape, byte @Nullable [] openString, List<T> done, Function<T, byte[]> path) {
        if (openString != null) {
            tape.put(OPEN).putQuoted(openString).put(']');
        }
        for (int i = 0; i < done.size(); i++) {
            (i == 0 ? tape.put(DONE) : tape.put(',')).putQuoted(path.apply(done.get(i)));
        }
        (done.isEmpty() ? tape : tape.put(']')).put('}');
    }
}
