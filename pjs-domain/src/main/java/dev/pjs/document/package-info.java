/**
 * JSON documents: validated, indexed bytes to send, and plain values to read.
 *
 * <p>Start at {@link dev.pjs.document.Document}. One pass ({@code Indexer}, or {@code VectorScanner} where that is
 * faster) validates and minifies the text and records where large values end ({@code Index}). A {@link
 * dev.pjs.document.Node} is a cursor over those bytes. {@link dev.pjs.document.JsonData} is the decoded tree that
 * receivers read.
 */
@NullMarked
package dev.pjs.document;

import org.jspecify.annotations.NullMarked;
