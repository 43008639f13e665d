package dev.pjs.application.record;

import dev.pjs.document.Document;
import dev.pjs.document.Node;
import org.jspecify.annotations.Nullable;

/** One record, valid only during the call that receives it. {@link RowReader} reads it by a schema. */
public interface Row {

    /** The record that is this whole document. */
    static Row of(long number, Document json) {
        byte[] bytes = new byte[json.size()];
        json.copyTo(0, bytes, 0, bytes.length);
        return new DocumentRow(number, json.root(), bytes);
    }

    /** Its position in the source, from 1. */
    long number();

    /**
     * The record as valid JSON. Records are indexed many at a time, so this need not be a root, and its parent and
     * siblings mean nothing. An object is serialised only when this or {@link #bytes} is called.
     */
    Node json();

    /**
     * The minified UTF-8 in which the offsets of {@link #json} and its descendants count. Not a copy: do not change it.
     */
    byte[] bytes();

    /** What the source gave, if it gives Java objects. */
    default @Nullable Object object() {
        return null;
    }
}
