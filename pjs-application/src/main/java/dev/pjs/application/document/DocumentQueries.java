package dev.pjs.application.document;

import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.watch.Snapshot;

/** The queries on served documents. Each has one {@code handle} method in {@link DocumentQueryHandler}. */
final class DocumentQueries {
    private DocumentQueries() {}

    /** Asks for the paths and sizes of at most {@code limit} documents, sorted by path. */
    record ListDocuments(int limit) {}

    /** Asks for the current version of a document, checked against its schema if it has one. */
    record GetDocument(String path) {}

    /** Asks for the current version of a document, to be read with these options. */
    record ReadDocument(String path, StreamOptions options) {}

    /** What {@link ReadDocument} gives. In the options, the schema's rules come first, then the document's, then the request's. */
    record Reading(Snapshot snapshot, StreamOptions options) {}

    /** Asks for a document that is generated for each reader, if the path names one. */
    record GetDraft(String path) {}
}
