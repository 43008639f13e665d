/**
 * The documents that a server serves by path: finding them, checking them against their schemas, and caching their
 * plans.
 *
 * Start at {@link dev.pjs.application.document.DocumentService}, which passes each of the {@code DocumentQueries} to
 * {@code DocumentQueryHandler}. To serve documents from somewhere other than a directory, implement
 * {@link dev.pjs.application.document.DocumentStore}.
 */
@NullMarked
package dev.pjs.application.document;

import org.jspecify.annotations.NullMarked;
