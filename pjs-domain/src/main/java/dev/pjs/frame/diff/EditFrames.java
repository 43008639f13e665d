package dev.pjs.frame.diff;

import dev.pjs.document.Node;
import dev.pjs.frame.diff.Differ.EditFrame;
import dev.pjs.frame.wire.PathEncoder;
import dev.pjs.priority.Priority;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Collects the frames of an update, each within the frame size (U6). */
final class EditFrames {
    private static final int FIELD_BYTES = 64;

    /** The {@code path} of a frame, as it is written between quotes. */
    static final class Place {
        static final Place ROOT = new Place(new byte[0], 0);

        private final byte[] path;
        private final int depth;

        private Place(byte[] path, int depth) {
            this.path = path;
            this.depth = depth;
        }

        /** The place of a member or an element of the new version. */
        Place child(Node value) {
            Budget.require(depth < Budget.MAX_DEPTH, DiffAbandoned.Reason.TOO_DEEP);
            byte[] step = PathEncoder.step(value, value.index());
            byte[] longer = Arrays.copyOf(path, path.length + step.length);
            System.arraycopy(step, 0, longer, path.length, step.length);
            return new Place(longer, depth + 1);
        }
    }

    private record Entry(int priority, Place place, Edit edit) {}

    final int frameBytes;
    final Budget budget;

    private final List<Entry> entries = new ArrayList<>();

    /** The frames after which no section is half changed (U4). The others have {@code more}. */
    private final BitSet whole = new BitSet();

    private int priority;

    EditFrames(int frameBytes, Budget budget) {
        this.frameBytes = frameBytes;
        this.budget = budget;
    }

    /** Sends an edit of the root that changes whole sections of one priority. */
    void addSections(int sectionPriority, Edit edit) {
        priority = sectionPriority;
        send(Place.ROOT, edit);
        markSectionsWhole();
    }

    /** Sends an edit in as many frames as it takes. */
    void send(Place place, Edit edit) {
        if (edit.size() <= frameBytes) {
            add(place, edit.toByteArray());
        } else {
            edit.split(place, this);
        }
    }

    /** Adds one frame. */
    void add(Place place, byte[] edit) {
        budget.write((long) FIELD_BYTES + place.path.length + edit.length);
        entries.add(new Entry(priority, place, new Edit.Written(edit)));
    }

    /** Notes that after the frames so far, every section is wholly old or wholly new. */
    void markSectionsWhole() {
        if (!entries.isEmpty()) {
            whole.set(entries.size() - 1);
        }
    }

    List<EditFrame> finish(String base) {
        List<EditFrame> frames = new ArrayList<>(entries.size());
        for (Entry entry : entries) {
            int seq = frames.size();
            EditOutput out = EditOutput.writing((int) entry.edit.size() + entry.place.path.length + 2 * FIELD_BYTES);
            out.put("{\"type\":\"edit\",\"seq\":").put(seq);
            if (seq == 0) {
                out.put(",\"base\":\"").put(base).put('"');
            }
            out.put(",\"priority\":").put(entry.priority);
            out.put(",\"path\":\"").put(entry.place.path).put("\",\"edit\":").put(entry.edit);
            out.put(whole.get(seq) ? "}" : ",\"more\":true}");
            frames.add(new EditFrame(new Priority(entry.priority), out.toByteArray()));
        }
        return frames;
    }
}
