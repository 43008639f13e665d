package dev.pjs.frame.cut;

import dev.pjs.document.Document;
import dev.pjs.document.Node;
import dev.pjs.document.RawText;
import dev.pjs.frame.wire.CopyInstructions;
import dev.pjs.frame.wire.FrameSyntax;
import dev.pjs.internal.JavaScriptOrder;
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
    // A piece is a container that the data enters, or a run of whole neighbours, which has NO_START.
    private static final int ENTRY = 0;
    private static final int START = 1;
    private static final int END = 2;
    private static final int CONTAINERS = 3;
    private static final int PIECE = 4;
    private static final int NO_START = -1;

    /** The bits of a member whose name is an array index, and of all inside it. */
    private record IndexedMember(long index, int firstBit, int endBit) {}

    /** An unfinished container whose children are being given their bits. */
    private record Parent(int end, boolean isObject, long index, int bit, int firstIndexed) {}

    private final RawText text;
    private final SentRanges sentRanges;
    private final Deque<Parent> parents = new ArrayDeque<>(2);
    private final List<IndexedMember> indexed = new ArrayList<>();
    private final BitSet bits = new BitSet();
    private int bitCount;

    /** The pieces lie in a range of this array, which leaves room before them for the containers around them. */
    private int[] pieces;

    private final int room;
    private int piecesStart;
    private int piecesEnd;

    PendingWriter(Document document, SentRanges sentRanges) {
        this.text = new RawText(document);
        this.sentRanges = sentRanges;
        this.room = document.depth() * PIECE;
        this.pieces = new int[room + 2 * PIECE];
        this.piecesStart = room;
        this.piecesEnd = room;
    }

    /** Notes a container that the data opens. Pieces come in the order of the document. */
    void container(int entryStart, int start, int end) {
        append(entryStart, start, end);
    }

    /** Notes a container that the data opens around all the pieces so far. */
    void enclosing(Node container) {
        piecesStart -= PIECE;
        put(piecesStart, container.entryStart(), container.start(), container.end());
    }

    /** Notes neighbours that travel whole. Their containers are counted as in an outline. */
    void run(int entryStart, int end, int containers) {
        append(entryStart, NO_START, end);
        pieces[piecesEnd - PIECE + CONTAINERS] = containers;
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
        piecesStart = room;
        piecesEnd = room;
    }

    private void append(int entryStart, int start, int end) {
        if (piecesEnd == pieces.length) {
            pieces = Arrays.copyOf(pieces, 2 * piecesEnd);
        }
        put(piecesEnd, entryStart, start, end);
        piecesEnd += PIECE;
    }

    private void put(int piece, int entryStart, int start, int end) {
        pieces[piece + ENTRY] = entryStart;
        pieces[piece + START] = start;
        pieces[piece + END] = end;
    }

    private boolean mayHaveContainers() {
        for (int i = piecesStart; i < piecesEnd; i += PIECE) {
            if (pieces[i + START] != NO_START || text.hasBracket(pieces[i + ENTRY], pieces[i + END])) {
                return true;
            }
        }
        return false;
    }

    private boolean hasUnfinishedContainer() {
        for (int i = piecesStart; i < piecesEnd; i += PIECE) {
            if (pieces[i + START] != NO_START && !sentRanges.holdsAll(pieces[i + START], pieces[i + END])) {
                return true;
            }
        }
        return false;
    }

    private void assignBits(Node target) {
        bitCount = 0;
        parents.push(new Parent(target.end(), target.isObject(), JavaScriptOrder.NO_INDEX, -1, 0));
        int wholeTo = 0;
        for (int i = piecesStart; i < piecesEnd; i += PIECE) {
            int entry = pieces[i + ENTRY];
            int start = pieces[i + START];
            int end = pieces[i + END];
            if (entry < wholeTo || (start == NO_START && pieces[i + CONTAINERS] == 0)) {
                continue;
            }
            while (parents.element().end <= entry) {
                leave();
            }
            if (start == NO_START && pieces[i + CONTAINERS] >= 0) {
                bitCount += pieces[i + CONTAINERS];
            } else if (start == NO_START) {
                assignToRun(entry, end);
            } else if (sentRanges.holdsAll(start, end)) {
                assignToWhole(entry, start);
                wholeTo = end;
            } else {
                parents.push(new Parent(end, text.at(start) == '{', indexOf(entry, start), bitCount, indexed.size()));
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
            entry = text.valueEnd(start) + 1;
        }
    }

    private void assignToWhole(int entry, int start) {
        noteIfIndexed(indexOf(entry, start), bitCount++);
    }

    private void leave() {
        Parent left = parents.pop();
        if (indexed.size() > left.firstIndexed) {
            List<IndexedMember> own = indexed.subList(left.firstIndexed, indexed.size());
            moveToFront(own, left.bit + 1);
            own.clear();
        }
        noteIfIndexed(left.index, left.bit);
    }

    private void noteIfIndexed(long index, int firstBit) {
        if (index != JavaScriptOrder.NO_INDEX) {
            indexed.add(new IndexedMember(index, firstBit, bitCount));
        }
    }

    /** Puts the bits of an object's members, which begin at a bit and are the last so far, in JavaScript's order. */
    private void moveToFront(List<IndexedMember> members, int from) {
        BitSet written = bits.get(from, bitCount);
        BitSet moved = new BitSet();
        int next = from;
        members.sort(Comparator.comparingLong(IndexedMember::index));
        for (IndexedMember member : members) {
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
