package dev.pjs.frame.merge;

import dev.pjs.document.JsonPointer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds the values that frames name. It starts from the last one found, which is mostly close, so a deep document is not
 * walked from its root for every frame.
 */
public final class PointerResolver {
    private String path = "";
    private ReceivedValue last;
    private int depth;

    public PointerResolver(ReceivedValue root) {
        last = root;
    }

    /** How many containers enclose the last value found. */
    public int depth() {
        return depth;
    }

    @Nullable
    public ReceivedValue find(JsonPointer pointer) {
        String wanted = pointer.toString();
        int shared = sharedTokens(wanted);
        ReceivedValue received = last;
        int level = depth;
        for (int slash = path.indexOf('/', shared); slash >= 0; slash = path.indexOf('/', slash + 1)) {
            received = Objects.requireNonNull(received.parent);
            level--;
        }
        for (String token : JsonPointer.of(wanted.substring(shared)).tokens()) {
            received = received.child(token);
            level++;
            if (received == null) {
                return null;
            }
        }
        path = wanted;
        last = received;
        depth = level;
        return received;
    }

    /** The length of the whole tokens that a pointer and the last one begin with. */
    private int sharedTokens(String wanted) {
        int shortest = Math.min(path.length(), wanted.length());
        int same = path.startsWith(wanted) || wanted.startsWith(path) ? shortest : 0;
        while (same < shortest && path.charAt(same) == wanted.charAt(same)) {
            same++;
        }
        return endsToken(path, same) && endsToken(wanted, same) ? same : wanted.lastIndexOf('/', same - 1);
    }

    private static boolean endsToken(String pointer, int offset) {
        return offset == pointer.length() || pointer.charAt(offset) == '/';
    }
}
