package dev.pjs.frame;

import dev.pjs.document.Document;
import dev.pjs.document.Node;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;

/**
 * The first frame (F6): the root's containers and, while it stays short, the large ones inside them, so that a page
 * learns the length of {@code data.items} too.
 */
final class Skeleton {
    static final int MOST_BYTES = 2048;

    static final int MOST_MEMBERS = 32;

    // Below the root's own containers.
    private static final int MOST_BYTES_DEEPER = 384;
    private static final int SMALLEST_DEEPER = 1024;
    private static final int DEEPEST = 4;

    private static final byte[] HEAD = Tape.bytes("{\"type\":\"skeleton\",\"v\":1,\"seq\":0,\"priority\":255");
    private static final byte[] ID = Tape.bytes(",\"id\":\"0123456789abcdef\"");
    private static final byte[] DATA = Tape.bytes(",\"data\":");
    private static final byte[] LENGTHS = Tape.bytes(",\"lengths\":{");

    private final Tape tape = new Tape();
    private final Paths paths;
    private final int textEnd;

    /** All that follows the id. */
    private final byte[] rest;

    /**
     * Chooses the skeleton and enters it in the ledger.
     *
     * @param growing values that stand in for arrays of unknown length
     */
    Skeleton(Document document, int frameBytes, Ledger ledger, Set<Node> growing) {
        paths = new Paths(document.depth());
        Node root = document.root();
        int budget = Math.min(MOST_BYTES, frameBytes);
        textEnd = root.kind() == Node.Kind.STRING ? root.textBoundary(1, budget - 1) : root.end() - 1;
        boolean open = textEnd < root.end() - 1;
        tape.put(DATA);
        if (root.isContainer() || growing.contains(root)) {
            List<Node> containers = choose(root, budget, growing);
            for (Node container : containers) {
                ledger.open(container);
                ledger.watch(container);
            }
            putData(containers);
            putLengths(containers);
        } else if (open) {
            tape.copy(0, textEnd).put('"');
        } else {
            tape.copy(0, root.end());
        }
        Envelope.putEnd(tape, paths, open ? root : null, ledger.takeFinished());
        rest = tape.playAll(document);
    }

    /** How far a root that is a string has been sent. For any other root, the offset of its last byte. */
    int textEnd() {
        return textEnd;
    }

    /** The part of the frame that its id depends on. */
    byte[] content() {
        return rest;
    }

    /** The frame, from its id and {@link #content}. */
    static byte[] withId(long id, byte[] content) {
        byte[] name = ID.clone();
        for (int digit = 0; digit < 16; digit++) {
            name[name.length - 2 - digit] = (byte) HexFormat.of().toLowHexDigit((int) (id >>> (4 * digit)));
        }
        return frame(name, content);
    }

    byte[] withoutId() {
        return frame(new byte[0], rest);
    }

    /** The skeleton of a document that is text yet to come. */
    static byte[] ofOpenText() {
        return frame(new byte[0], Tape.bytes(",\"data\":\"\",\"open\":[\"\"]}"));
    }

    private static byte[] frame(byte[] name, byte[] rest) {
        byte[] frame = new byte[HEAD.length + name.length + rest.length];
        System.arraycopy(HEAD, 0, frame, 0, HEAD.length);
        System.arraycopy(name, 0, frame, HEAD.length, name.length);
        System.arraycopy(rest, 0, frame, HEAD.length + name.length, rest.length);
        return frame;
    }

    /** Chooses breadth first, and answers in document order. */
    private static List<Node> choose(Node root, int budget, Set<Node> growing) {
        List<Node> chosen = new ArrayList<>();
        chosen.add(root);
        int bytes = 1;
        for (int i = 0; i < chosen.size(); i++) {
            Node parent = chosen.get(i);
            boolean deeper = parent.depth() > 0;
            if (!parent.isObject()
                    || (deeper && (parent.size() < SMALLEST_DEEPER || parent.depth() == DEEPEST))
                    || (parent.size() > 5 * MOST_MEMBERS && parent.childCount() > MOST_MEMBERS)) {
                continue;
            }
            for (Node member = parent.firstChild(); member != null; member = member.next()) {
                int cost = member.start() - member.entryStart() + 3;
                boolean wanted =
                        member.isContainer() ? !deeper || member.size() >= SMALLEST_DEEPER : growing.contains(member);
                if (wanted && cost <= (deeper ? MOST_BYTES_DEEPER : budget) - bytes) {
                    bytes += cost;
                    chosen.add(member);
                }
            }
        }
        chosen.sort(Comparator.comparingInt(Node::start));
        return chosen;
    }

    private void putData(List<Node> containers) {
        for (int i = 0; i < containers.size(); i++) {
            Node container = containers.get(i);
            tape.copy(container.entryStart(), container.start()).put(container.isObject() ? '{' : '[');
            int nextDepth = i + 1 < containers.size() ? containers.get(i + 1).depth() : 0;
            for (int depth = container.depth(); depth >= nextDepth; depth--) {
                tape.put(depth == container.depth() && !container.isObject() ? ']' : '}');
            }
            if (nextDepth > 0 && nextDepth <= container.depth()) {
                tape.put(',');
            }
        }
    }

    private void putLengths(List<Node> containers) {
        boolean any = false;
        for (Node container : containers) {
            if (container.isArray()) {
                (any ? tape.put(',') : tape.put(LENGTHS))
                        .putQuoted(paths.to(container))
                        .put(':')
                        .put(container.childCount());
                any = true;
            }
        }
        if (any) {
            tape.put('}');
        }
    }
}
