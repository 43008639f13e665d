package dev.pjs.frame.diff;

import dev.pjs.document.Node;

/** Writes one {@code splice} of an array (E3), in as few steps as it can. Its methods take positions in the old array. */
final class SpliceWriter {
    /** The most that a step adds besides its value, with the counts before and after it and the closing brackets. */
    static final int MAX_STEP_BYTES = 64;

    private final EditOutput out;
    private int cursor;

    // The run of kept elements that is not written yet.
    private int runStart;
    private int runLength;

    private boolean inserting;

    SpliceWriter(EditOutput out) {
        this.out = out.put("[\"splice\"");
    }

    long length() {
        return out.length();
    }

    void keep(int from, int count) {
        if (count > 0 && (runLength == 0 || from != runStart + runLength)) {
            writeRun();
            runStart = from;
        }
        runLength += count;
    }

    /** Keeps an element with an edit, which must be a container. */
    void edit(int position, Edit edit) {
        writeRun();
        moveAndKeep(position, 0);
        cursor++;
        out.put(',').put(edit);
    }

    /** Inserts the elements in a range of the document that the node is in. */
    void insert(Node node, int from, int to) {
        beginValue().put(node, from, to);
    }

    void insert(String json) {
        beginValue().put(json);
    }

    /** Ends the splice, so that the elements from a position on are kept, and no others that no step has taken. */
    EditOutput finish(int keptFrom) {
        if (runLength > 0 && runStart + runLength == keptFrom) {
            runLength = 0;
            moveAndKeep(runStart, 0);
        } else {
            writeRun();
            moveAndKeep(keptFrom, 0);
        }
        return out.put(']');
    }

    private EditOutput beginValue() {
        writeRun();
        out.put(inserting ? "," : ",[\"insert\",");
        inserting = true;
        return out;
    }

    private void writeRun() {
        if (runLength > 0) {
            moveAndKeep(runStart, runLength);
            runLength = 0;
        }
    }

    private void moveAndKeep(int position, int count) {
        if (inserting) {
            out.put(']');
            inserting = false;
        }
        if (position < cursor) {
            out.put(",[").put(position).put(',').put(count).put(']');
        } else {
            if (position > cursor) {
                out.put(',').put(cursor - position);
            }
            if (count > 0) {
                out.put(',').put(count);
            }
        }
        cursor = position + count;
    }
}
