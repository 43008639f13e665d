package dev.pjs.frame.diff;

import dev.pjs.frame.diff.EditFrames.Place;

/** A change to one value (E1), of any size. */
interface Edit {
    /** Its length as JSON. */
    long size();

    void writeTo(EditOutput out);

    /** Sends this edit, which is too large for one frame, as several that have the same effect (U6). */
    void split(Place place, EditFrames frames);

    default byte[] toByteArray() {
        EditOutput out = EditOutput.writing((int) size());
        writeTo(out);
        return out.toByteArray();
    }

    /** An edit that fits in any frame, kept as its JSON, which takes far less memory than its parts. */
    final class Written implements Edit {
        static final int MAX_BYTES = 512;

        private final byte[] json;

        Written(byte[] json) {
            this.json = json;
        }

        @Override
        public long size() {
            return json.length;
        }

        @Override
        public void writeTo(EditOutput out) {
            out.put(json);
        }

        @Override
        public void split(Place place, EditFrames frames) {
            frames.add(place, json);
        }
    }
}
