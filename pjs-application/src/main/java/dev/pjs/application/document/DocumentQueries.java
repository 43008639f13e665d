package dev.pjs.application.document;

import dev.pjs.application.request.StreamOptions;

/** The queries on served documents. Each has one {@code handle} method in {@link DocumentQueryHandler}. */
final class DocumentQueries {
    private DocumentQueries() {}

    /** Asks for the paths and sizes of at most {@code limit} documents, sorted by path. */
    record ListDocuments(int limit) {}

    /** Asks for the current version of a document, checked against its schema if it has one. */
    record GetDocument(String path) {}

    /** Asks for the frames of a document. Its schema's rules apply first, then its own, then those of the options. */
    record PlanDocument(String path, StreamOptions options) {}

    /** Asks for a document that is generated for each reader, if the path names one. */
    record GetDraft(String path) {}
}
