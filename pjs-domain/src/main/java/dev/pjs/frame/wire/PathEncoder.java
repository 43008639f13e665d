package dev.pjs.frame.wire;

import dev.pjs.document.JsonData.JsonString;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Node;
import java.util.Arrays;

/**
 * Spells the pointers to the values of one document, as a frame has them between quotes. One is seldom far from the one
 * before, so only the steps in which they differ are spelled, however deep they lie.
 */
public final class PathEncoder {
    private final int firstIndex;

    /** By depth: the values on the way to the last one, and how long the path to each is. */
    private final Node[] ancestors;

    private final int[] lengths;
    private int depth;
    private byte[] path;

    public PathEncoder(int deepest) {
        this(deepest, new byte[0], 0);
    }

    /** For a part of a larger document: the path to its root, and the index there of that root's first element. */
    public PathEncoder(int deepest, byte[] root, int firstIndex) {
        this.firstIndex = firstIndex;
        this.ancestors = new Node[deepest + 1];
        this.lengths = new int[deepest + 1];
        this.path = root;
        lengths[0] = root.length;
    }

    /** The last step of the path to a member, or to an element that has this index. */
    public static byte[] step(Node value, int index) {
        if (!value.isMember()) {
            return CopyInstructions.bytes("/" + index);
        }
        String quoted = new JsonString(JsonPointer.ROOT.child(value.name()).toString()).toString();
        return CopyInstructions.bytes(quoted.substring(1, quoted.length() - 1));
    }

    public byte[] to(Node value) {
        Node shared = value;
        for (; shared.depth() > 0 && !isCachedAncestor(shared); shared = shared.parent()) {
            ancestors[shared.depth()] = shared;
        }
        for (depth = shared.depth(); depth < value.depth(); depth++) {
            Node next = ancestors[depth + 1];
            byte[] step = step(next, next.index() + (depth == 0 ? firstIndex : 0));
            lengths[depth + 1] = lengths[depth] + step.length;
            if (lengths[depth + 1] > path.length) {
                path = Arrays.copyOf(path, 2 * lengths[depth + 1]);
            }
            System.arraycopy(step, 0, path, lengths[depth], step.length);
        }
        return Arrays.copyOf(path, lengths[depth]);
    }

    private boolean isCachedAncestor(Node value) {
        return value.depth() <= depth && value.equals(ancestors[value.depth()]);
    }
}
