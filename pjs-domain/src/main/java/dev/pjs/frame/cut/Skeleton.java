package dev.pjs.frame.cut;

import dev.pjs.document.Document;
import dev.pjs.document.Node;
import dev.pjs.frame.wire.CopyInstructions;
import dev.pjs.frame.wire.FrameSyntax;
import dev.pjs.frame.wire.PathEncoder;
import dev.pjs.frame.wire.Wire;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;

/**
 * The first frame (F6): the root's containers and, while it stays short, the large ones inside them, so that a page
 * learns the length of {@code data.items} too.
 */
public final class Skeleton {

    static final int MAX_MEMBERS = 32;

    // Below the root's own containers.
    private static final int MAX_NESTED_BYTES = 384;
    private static final int MIN_NESTED_BYTES = 1024;
    private static final int MAX_DEPTH = 4;

    private static final byte[] HEAD =
            CopyInstructions.bytes("{\"type\":\"skeleton\",\"v\":1,\"seq\":0,\"priority\":255");
    private static final byte[] ID = CopyInstructions.bytes(",\"id\":\"0123456789abcdef\"");
    private static final byte[] DATA = CopyInstructions.bytes(",\"data\":");
    private static final byte[] LENGTHS = CopyInstructions.bytes(",\"lengths\":{");

    private final CopyInstructions instructions = new CopyInstructions();
    private final PathEncoder paths;
    private final int textEnd;

    /** All that follows the id. */
    private final byte[] rest;

    /**
     * Chooses the skeleton and records it as sent.
     *
     * @param growing values that stand in for arrays of unknown length
     */
    public Skeleton(Document document, int frameBytes, SentRanges sentRanges, Set<Node> growing) {
        paths = new PathEncoder(document.depth());
        Node root = document.root();
        int budget = Math.min(Wire.MAX_SKELETON_BYTES, frameBytes);
        textEnd = root.kind() == Node.Kind.STRING ? root.textBoundary(1, budget - 1) : root.end() - 1;
        boolean open = textEnd < root.end() - 1;
        instructions.put(DATA);
        if (root.isContainer() || growing.contains(root)) {
            List<Node> containers = choose(root, budget, growing);
            for (Node container : containers) {
                sentRanges.open(container);
                sentRanges.watch(container);
            }
            putData(containers);
            putLengths(containers);
        } else if (open) {
            instructions.copy(0, textEnd).put('"');
        } else {
            instructions.copy(0, root.end());
        }
        FrameSyntax.putEnd(instructions, paths, open ? root : null, sentRanges.takeFinished());
        rest = instructions.executeAll(document);
    }

    /** How far a root that is a string has been sent. For any other root, the offset of its last byte. */
    public int textEnd() {
        return textEnd;
    }

    /** The part of the frame that its id depends on. */
    public byte[] content() {
        return rest;
    }

    /** The frame, from its id and {@link #content}. */
    public static byte[] withId(long id, byte[] content) {
        byte[] name = ID.clone();
        for (int digit = 0; digit < 16; digit++) {
            name[name.length - 2 - digit] = (byte) HexFormat.of().toLowHexDigit((int) (id >>> (4 * digit)));
        }
        return frame(name, content);
    }

    public byte[] withoutId() {
        return frame(new byte[0], rest);
    }

    /** The skeleton of a document that is text yet to come. */
    public static byte[] ofOpenText() {
        return frame(new byte[0], CopyInstructions.bytes(",\"data\":\"\",\"open\":[\"\"]}"));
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
                    || (deeper && (parent.size() < MIN_NESTED_BYTES || parent.depth() == MAX_DEPTH))
                    || (parent.size() > 5 * MAX_MEMBERS && parent.childCount() > MAX_MEMBERS)) {
                continue;
            }
            for (Node member = parent.firstChild(); member != null; member = member.next()) {
                int cost = member.start() - member.entryStart() + 3;
                boolean wanted =
                        member.isContainer() ? !deeper || member.size() >= MIN_NESTED_BYTES : growing.contains(member);
                if (wanted && cost <= (deeper ? MAX_NESTED_BYTES : budget) - bytes) {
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
            instructions.copy(container.entryStart(), container.start()).put(container.isObject() ? '{' : '[');
            int nextDepth = i + 1 < containers.size() ? containers.get(i + 1).depth() : 0;
            for (int depth = container.depth(); depth >= nextDepth; depth--) {
                instructions.put(depth == container.depth() && !container.isObject() ? ']' : '}');
            }
            if (nextDepth > 0 && nextDepth <= container.depth()) {
                instructions.put(',');
            }
        }
    }

    private void putLengths(List<Node> containers) {
        boolean any = false;
        for (Node container : containers) {
            if (container.isArray()) {
                (any ? instructions.put(',') : instructions.put(LENGTHS))
                        .putQuoted(paths.to(container))
                        .put(':')
                        .put(container.childCount());
                any = true;
            }
        }
        if (any) {
            instructions.put('}');
        }
    }
}
