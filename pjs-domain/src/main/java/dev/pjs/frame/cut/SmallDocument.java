package dev.pjs.frame.cut;

import dev.pjs.document.Document;
import dev.pjs.document.Node;
import dev.pjs.frame.wire.CopyInstructions;
import dev.pjs.frame.wire.Wire;
import org.jspecify.annotations.Nullable;

/**
 * A fast path that bypasses the {@link Planner} for a small document of one priority, as most API responses are. The
 * whole document is its only patch, since it merges into its skeleton (M1).
 */
public final class SmallDocument {
    /** So small that it fits in any frame, and that its skeleton has the root's containers and no others. */
    private static final int MAX_BYTES = Wire.MIN_FRAME_BYTES - 1;

    private static final byte[] BARE = CopyInstructions.bytes(",\"data\":{}}");
    private static final byte[] DATA = CopyInstructions.bytes(",\"data\":{");
    private static final byte[] LENGTHS = CopyInstructions.bytes("},\"lengths\":{");
    private static final byte[] END = CopyInstructions.bytes("}}");

    private SmallDocument() {}

    /** All of the skeleton that follows its id, or null if the document needs the planner after all. */
    public static byte @Nullable [] skeletonOf(Document document) {
        Node root = document.root();
        if (document.size() > MAX_BYTES || !root.isObject() || !root.hasChildren() || root.hasDuplicateNames()) {
            return null;
        }
        CopyInstructions data = null;
        CopyInstructions lengths = null;
        for (Node member = root.firstChild(); member != null; member = member.next()) {
            if (member.index() == Skeleton.MAX_MEMBERS || (member.isContainer() && !isUsual(member))) {
                return null;
            } else if (member.isContainer()) {
                data = data == null ? new CopyInstructions().put(DATA) : data.put(',');
                data.copy(member.entryStart(), member.start() + 1).put(member.isArray() ? ']' : '}');
            }
            if (member.isArray()) {
                lengths = lengths == null ? new CopyInstructions().put(LENGTHS) : lengths.put(',');
                lengths.put('"')
                        .put('/')
                        .copy(member.entryStart() + 1, member.start())
                        .put(member.childCount());
            }
        }
        return data == null
                ? BARE
                : (lengths == null ? data : data.take(lengths)).put(END).executeAll(document);
    }

    /** An empty container is done in the skeleton, and some names are spelled otherwise in a pointer. */
    private static boolean isUsual(Node container) {
        for (byte b : container.label()) {
            if (b == '\\' || b == '/' || b == '~' || b == 0x7F || b < 0) {
                return false;
            }
        }
        return container.hasChildren();
    }
}
