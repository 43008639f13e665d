package dev.pjs.application.record;

/** How many records were written, and how many bytes they came to after any compression. */
public record RecordCounts(long items, long bytes) {}
