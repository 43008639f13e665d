package dev.pjs.frame.diff;

import dev.pjs.document.Node;
import dev.pjs.frame.diff.EditFrames.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Rebuilds an array (E3). The steps give the elements of the new array in order. */
final class ArrayEdit implements Edit {
    /** Some elements of the new array. */
    sealed interface Step {}

    /** Elements of the old array, unchanged. */
    record Keep(int from, int count) implements Step {}

    /** An element of the old array, which an edit turns into the result. */
    record Change(int from, Edit edit, Node result) implements Step {}

    /** New elements, from the first up to an offset. */
    record Insert(Node first, int end) implements Step {}

    private final int oldLength;
    private final List<Step> steps;
    private final long size;

    ArrayEdit(int oldLength, List<Step> steps) {
        this.oldLength = oldLength;
        this.steps = steps;
        this.size = write(oldLength, steps, EditOutput.counting()).length();
    }

    /** The edit that makes this array, which has elements, from an empty one. */
    static ArrayEdit insertingAll(Node array) {
        return new ArrayEdit(0, List.of(new Insert(Objects.requireNonNull(array.firstChild()), array.end() - 1)));
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public void writeTo(EditOutput out) {
        write(oldLength, steps, out);
    }

    private static EditOutput write(int oldLength, List<Step> steps, EditOutput out) {
        SpliceWriter splice = new SpliceWriter(out);
        for (Step step : steps) {
            if (step instanceof Keep keep) {
                splice.keep(keep.from, keep.count);
            } else if (step instanceof Change change) {
                splice.edit(change.from, change.edit);
            } else if (step instanceof Insert insert) {
                splice.insert(insert.first, insert.first.start(), insert.end);
            }
        }
        return splice.finish(oldLength);
    }

    /** Puts the old elements in their new order, if they are not, and then goes through the array from its start. */
    @Override
    public void split(Place place, EditFrames frames) {
        Reordering order = new Reordering(oldLength);
        for (Step step : steps) {
            if (step instanceof Keep keep) {
                order.add(keep.from, keep.count);
            } else if (step instanceof Change change) {
                order.add(change.from, 1);
            }
        }
        boolean reordered = !order.isAscending();
        if (reordered) {
            order.send(place, frames);
        }
        Splitter splitter = new Splitter(place, frames);
        for (Step step : steps) {
            if (step instanceof Keep keep) {
                splitter.keep(reordered ? splitter.oldPosition : keep.from, keep.count);
            } else if (step instanceof Change change) {
                splitter.change(reordered ? splitter.oldPosition : change.from, change);
            } else if (step instanceof Insert insert) {
                for (Node value = insert.first; value != null && value.start() < insert.end; value = value.next()) {
                    splitter.insert(value);
                }
            }
        }
        splitter.finish(reordered ? splitter.oldPosition : oldLength);
    }

    /** Writes ascending steps into frames. Between two, the array is a start of the new one and then a rest of the old. */
    private static final class Splitter {
        private final Place place;
        private final EditFrames frames;
        private final int room;

        /** The edits of elements that need frames of their own. They follow when all elements are in place. */
        private final List<Change> postponed = new ArrayList<>();

        private SpliceWriter splice = new SpliceWriter(EditOutput.writing(256));
        private boolean changesSomething;
        private int oldPosition;
        private int newPosition;

        /** What the earlier frames have added to the position of each old element that is left. */
        private int shift;

        Splitter(Place place, EditFrames frames) {
            this.place = place;
            this.frames = frames;
            this.room = frames.frameBytes - SpliceWriter.MAX_STEP_BYTES;
        }

        void keep(int from, int count) {
            if (from != oldPosition) {
                reserve(0);
            }
            splice.keep(from + shift, count);
            oldPosition = from + count;
            newPosition += count;
        }

        void change(int from, Change change) {
            if (isLarge(change.edit.size())) {
                postponed.add(change);
                keep(from, 1);
                return;
            }
            reserve(change.edit.size());
            splice.edit(from + shift, change.edit);
            oldPosition = from + 1;
            newPosition++;
        }

        void insert(Node value) {
            if (isLarge(value.size())) {
                Replacement whole = new Replacement(value);
                postponed.add(new Change(newPosition, whole.filling(frames.budget), value));
                reserve(whole.emptyValue().length());
                splice.insert(whole.emptyValue());
            } else {
                reserve(value.size());
                splice.insert(value, value.start(), value.end());
            }
            newPosition++;
        }

        void finish(int oldLength) {
            if (changesSomething || oldPosition < oldLength) {
                frames.add(place, splice.finish(oldLength + shift).toByteArray());
            }
            postponed.forEach(change -> frames.send(place.child(change.result), change.edit));
        }

        private boolean isLarge(long bytes) {
            return bytes > room - SpliceWriter.MAX_STEP_BYTES;
        }

        /** Begins another frame, unless this one has room for a step with a value of this size. */
        private void reserve(long bytes) {
            if (splice.length() + bytes > room) {
                frames.add(place, splice.finish(oldPosition + shift).toByteArray());
                splice = new SpliceWriter(EditOutput.writing(frames.frameBytes));
                splice.keep(0, newPosition);
                shift = newPosition - oldPosition;
            }
            changesSomething = true;
        }
    }
}
