package dev.pjs.frame;

import dev.pjs.document.Document;
import dev.pjs.document.Node;
import org.jspecify.annotations.Nullable;

/**
 * The way round the {@link Planner} for a small document of one priority, which is most answers of most APIs. Such a
 * document is its own and only patch, since it merges into its skeleton (M1).
 */
final class SmallDocument {
    /** So small that it fits in any frame, and that its skeleton has the root's containers and no others. */
    private static final int MOST_BYTES = Plan.MIN_FRAME_BYTES - 1;

    private static final byte[] BARE = Tape.bytes(",\"data\":{}}");
    private static final byte[] DATA = Tape.bytes(",\"data\":{");
    private static final byte[] LENGTHS = Tape.bytes("},\"lengths\":{");
    private static final byte[] END = Tape.bytes("}}");

    private SmallDocument() {}

    /** All of the skeleton that follows its id, or null if the document needs the planner after all. */
    static byte @Nullable [] skeletonOf(Document document) {
        Node root = document.root();
        if (document.size() > MOST_BYTES || !root.isObject() || !root.hasChildren() || root.hasDuplicateNames()) {
            return null;
        }
        Tape data = null;
        Tape lengths = null;
        for (Node member = root.firstChild(); member != null; member = member.next()) {
            if (member.index() == Skeleton.MOST_MEMBERS || (member.isContainer() && !isUsual(member))) {
                return null;
            } else if (member.isContainer()) {
                data = data == null ? new Tape().put(DATA) : data.put(',');
                data.copy(member.entryStart(), member.start() + 1).put(member.isArray() ? ']' : '}');
            }
            if (member.isArray()) {
                lengths = lengths == null ? new Tape().put(LENGTHS) : lengths.put(',');
                lengths.put('"')
                        .put('/')
                        .copy(member.entryStart() + 1, member.start())
                        .put(member.childCount());
            }
        }
        return data == null
                ? BARE
                : (lengths == null ? data : data.take(lengths)).put(END).playAll(document);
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
