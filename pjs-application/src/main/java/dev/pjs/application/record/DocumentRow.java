package dev.pjs.application.record;

import dev.pjs.document.Node;

/** A record that was indexed by itself. */
@SuppressWarnings("ArrayRecordComponent") // rows are never compared
record DocumentRow(long number, Node json, byte[] bytes) implements Row {}
