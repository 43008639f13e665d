package dev.pjs.application.session;

import dev.pjs.application.request.Problem;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.document.Document;
import dev.pjs.session.StreamId;
import java.time.Instant;
import java.util.Optional;

/**
 * The port to the documents of posted streams. Thread-safe; its methods may block. It may evict a document that has been
 * read, but never one that has not: it throws {@link Problem#unavailable} instead.
 */
public interface PostedStore {

    /** A document with the options that it was posted with. */
    record Posted(Document document, StreamOptions defaults) {}

    /** Keeps a document until a time. */
    void put(StreamId id, Posted posted, Instant expiresAt);

    /** The document, unless it has expired, been removed or been evicted. */
    Optional<Posted> get(StreamId id);

    /** Allows the document to be evicted. */
    void markRead(StreamId id);

    /** Frees the document, if it is there. */
    void remove(StreamId id);
}
