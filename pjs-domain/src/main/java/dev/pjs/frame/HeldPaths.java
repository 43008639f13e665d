package dev.pjs.frame;

import dev.pjs.document.JsonPointer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds the values that frames name. It starts from the last one found, which is mostly close, so a deep document is not
 * walked from its root for every frame.
 */
final class HeldPaths {
    private String path = "";
    private Held last;
    private int depth;

    HeldPaths(Held root) {
        last = root;
    }

    /** How many containers enclose the last value found. */
    int depth() {
        return depth;
    }

    @Nullable
    Held find(JsonPointer pointer) {
        String wanted = pointer.toString();
        int shared = sharedTokens(wanted);
        Held held = last;
        int level = depth;
        for (int slash = path.indexOf('/', shared); slash >= 0; slash = path.indexOf('/', slash + 1)) {
            held = Objects.requireNonNull(held.parent);
            level--;
        }
        for (String token : JsonPointer.of(wanted.substring(shared)).tokens()) {
            held = held.child(token);
            level++;
            if (held == null) {
                return null;
            }
        }
        path = wanted;
        last = held;
        depth = level;
        return held;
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
