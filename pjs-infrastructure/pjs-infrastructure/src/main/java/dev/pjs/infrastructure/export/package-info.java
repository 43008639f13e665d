/**
 * Lets the server export the records of the documents that it serves. {@code StoredRecords} opens a document as
 * records, and sets up each format from the query of the request.
 */
@NullMarked
package dev.pjs.infrastructure.export;

import org.jspecify.annotations.NullMarked;
