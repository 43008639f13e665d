package dev.pjs.frame.cut;

import dev.pjs.document.Document;
import dev.pjs.document.Index;
import dev.pjs.document.Node;
import dev.pjs.frame.wire.CopyInstructions;
import dev.pjs.frame.wire.FrameSyntax;
import dev.pjs.frame.wire.JavaScriptOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;

/**
 * Writes a patch's {@code pending} (D5): a bit for each container in its data, which is set if more of that container is
 * to come. The pieces of the patch are only noted while it is cut, since most patches turn out to finish all they touch.
 */
final class PendingWriter {
    // A piece is a container that the data enters, or a run of whole neighbours, which has RUN in place of a START.
    private static final int ENTRY = 0;
    private static final int START = 1;
    private static final int END = 2;
    private static final int PIECE = 3;
    private static final int RUN = -1;

    /** The bits of a member whose name is an array index, and of all inside it. */
    private record IndexedMember(long index, int firstBit, int endBit) {}

    /** An unfinished container whose children are being given their bits. */
    private record Parent(int end, boolean isObject, long index, int bit, List<IndexedMember> indexed) {}

    private final Index text;
    private final SentRanges sentRanges;
    private final Deque<Parent> parents = new ArrayDeque<>();
    private final BitSet bits = new BitSet();
    private int bitCount;
    private int[] pieces = new int[16 * PIECE];
    private int piecesEnd;

    PendingWriter(Document document, SentRanges sentRanges) {
        this.text = document.index();
        this.sentRanges = sentRanges;
    }

    /** Notes a container that the data opens. Pieces come in the order of the document. */
    void container(Node container) {
        insert(piecesEnd, container.entryStart(), container.start(), container.end());
    }

    /** Notes a container that the data opens around all the pieces so far. */
    void enclosing(Node container) {
        insert(0, container.entryStart(), container.start(), container.end());
    }

    /** Notes neighbours that travel whole. */
    void run(int entryStart, int end) {
        insert(piecesEnd, entryStart, RUN, end);
    }

    /** Writes the field, unless {@code done} will say as much or the data has no containers, and forgets the pieces. */
    void write(Node target, CopyInstructions out) {
        if (!sentRanges.announceIfWhole(target, pieces[piecesEnd - PIECE + ENTRY]) && mayHaveContainers()) {
            bits.clear();
            if (hasUnfinishedContainer()) {
                assignBits(target);
            }
            FrameSyntax.putPending(out, bits);
        }
        piecesEnd = 0;
    }

    private void insert(int at, int entryStart, int start, int end) {
        if (piecesEnd == pieces.length) {
            pieces = Arrays.copyOf(pieces, 2 * piecesEnd);
        }
        if (at < piecesEnd) {
            System.arraycopy(pieces, at, pieces, at + PIECE, piecesEnd - at);
        }
        pieces[at + ENTRY] = entryStart;
        pieces[at + START] = start;
        pieces[at + END] = end;
        piecesEnd += PIECE;
    }

    private boolean mayHaveContainers() {
        for (int i = 0; i < piecesEnd; i += PIECE) {
            if (pieces[i + START] != RUN || text.hasBracket(pieces[i + ENTRY], pieces[i + END])) {
                return true;
            }
        }
        return false;
    }

    private boolean hasUnfinishedContainer() {
        for (int i = 0; i < piecesEnd; i += PIECE) {
            if (pieces[i + START] != RUN && !sentRanges.holdsAll(pieces[i + START], pieces[i + END])) {
                return true;
            }
        }
        return false;
    }

    private void assignBits(Node target) {
        bitCount = 0;
        parents.push(new Parent(target.end(), target.isObject(), JavaScriptOrder.NO_INDEX, -1, new ArrayList<>()));
        int wholeTo = 0;
        for (int i = 0; i < piecesEnd; i += PIECE) {
            int entry = pieces[i + ENTRY];
            int start = pieces[i + START];
            int end = pieces[i + END];
            if (entry < wholeTo) {
                continue;
            }
            while (parents.element().end <= entry) {
                leave();
            }
            if (start == RUN) {
                assignToRun(entry, end);
            } else if (sentRanges.holdsAll(start, end)) {
                assignToWhole(entry, start);
                wholeTo = end;
            } else {
                parents.push(
                        new Parent(end, text.at(start) == '{', indexOf(entry, start), bitCount, new ArrayList<>()));
                bits.set(bitCount++);
            }
        }
        while (!parents.isEmpty()) {
            leave();
        }
    }

    private void assignToRun(int from, int to) {
        boolean members = parents.element().isObject;
        for (int entry = text.hasBracket(from, to) ? from : to; entry < to; ) {
            int start = members ? text.nameEnd(entry) + 1 : entry;
            if (text.isContainer(start)) {
                assignToWhole(entry, start);
            }
            entry = text.end(start) + 1;
        }
    }

    private void assignToWhole(int entry, int start) {
        noteIfIndexed(indexOf(entry, start), bitCount++);
    }

    private void leave() {
        Parent left = parents.pop();
        if (!left.indexed.isEmpty()) {
            moveToFront(left.indexed, left.bit + 1);
        }
        noteIfIndexed(left.index, left.bit);
    }

    private void noteIfIndexed(long index, int firstBit) {
        if (index != JavaScriptOrder.NO_INDEX) {
            parents.element().indexed.add(new IndexedMember(index, firstBit, bitCount));
        }
    }

    /** Puts the bits of an object's members, which begin at a bit and are the last so far, in JavaScript's order. */
    private void moveToFront(List<IndexedMember> indexed, int from) {
        BitSet written = bits.get(from, bitCount);
        BitSet moved = new BitSet();
        int next = from;
        indexed.sort(Comparator.comparingLong(IndexedMember::index));
        for (IndexedMember member : indexed) {
            moved.set(member.firstBit - from, member.endBit - from);
            for (int bit = member.firstBit; bit < member.endBit; bit++) {
                bits.set(next++, written.get(bit - from));
            }
        }
        for (int bit = moved.nextClearBit(0); next < bitCount; bit = moved.nextClearBit(bit + 1)) {
            bits.set(next++, written.get(bit));
        }
    }

    private long indexOf(int entry, int start) {
        return entry < start && JavaScriptOrder.mayBeIndex(text.at(entry + 1))
                ? JavaScriptOrder.indexOf(text.name(entry, start))
                : JavaScriptOrder.NO_INDEX;
    }
}
