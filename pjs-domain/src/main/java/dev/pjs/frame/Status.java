package dev.pjs.frame;

/** What a receiver knows of one place in the document. */
public enum Status {
    /** The value is there, and all of it. */
    FINAL,
    /** The value, or more of it, may still come. */
    LOADING,
    /** The document has no such value. */
    ABSENT,
    /** The value, or a part of it, will not come. */
    FAILED
}
