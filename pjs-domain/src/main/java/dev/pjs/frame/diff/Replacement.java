package dev.pjs.frame.diff;

import dev.pjs.document.Node;
import dev.pjs.frame.diff.EditFrames.Place;

/** Sets a value of the new version. One that is too large for a frame is first set empty, and then filled. */
record Replacement(Node value) implements Edit {
    static final int SET_BYTES = "[\"set\",]".length();

    @Override
    public long size() {
        return (long) value.size() + (value.isContainer() ? SET_BYTES : 0);
    }

    @Override
    public void writeTo(EditOutput out) {
        if (value.isContainer()) {
            out.put("[\"set\",").put(value, value.start(), value.end()).put(']');
        } else {
            out.put(value, value.start(), value.end());
        }
    }

    @Override
    public void split(Place place, EditFrames frames) {
        if (value.kind() == Node.Kind.NUMBER) {
            frames.add(place, toByteArray());
        } else {
            frames.send(place, empty());
            frames.send(place, filling(frames.budget));
        }
    }

    /** The JSON of what stands in for the value until it is filled. */
    String emptyValue() {
        return switch (value.kind()) {
            case OBJECT -> "{}";
            case ARRAY -> "[]";
            case STRING -> "\"\"";
            default -> "null";
        };
    }

    /** The edit that sets {@link #emptyValue}. */
    Edit empty() {
        String json = value.isContainer() ? "[\"set\"," + emptyValue() + "]" : emptyValue();
        return new Written(EditOutput.writing(json.length()).put(json).toByteArray());
    }

    /** The edit from {@link #emptyValue} to the value. */
    Edit filling(Budget budget) {
        return switch (value.kind()) {
            case OBJECT -> ObjectEdit.addingAll(value, budget);
            case ARRAY -> ArrayEdit.insertingAll(value);
            case STRING -> TextEdit.appendingAll(value);
            default -> this;
        };
    }
}
