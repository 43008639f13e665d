/**
 * Lets the server export the records of the documents that it serves. {@code StoredRecords} opens a document as
 * records, and sets up each format from the query of the request.
 */
@Internal
@NullMarked
package dev.pjs.infrastructure.export;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
