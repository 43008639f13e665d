package dev.pjs.application.session;

import dev.pjs.application.request.Problem;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.document.Document;
import dev.pjs.session.StreamId;
import java.time.Instant;
import java.util.Optional;

/**
 * The port that stores the documents of posted streams. Thread-safe; its methods may block. When it is full it may
 * evict documents that have been read, but never an unread one: it throws {@link Problem#unavailable} instead, as it
 * does when it cannot be reached.
 */
public interface PostedStore {

    /** Stores a document and its default options until they expire. */
    void put(StreamId id, PostStream posted, Instant expiresAt);

    /** The options that a stream was posted with, unless it has expired, been removed or been evicted. */
    Optional<StreamOptions> defaults(StreamId id);

    /**
     * The stream's document, unless it has expired, been removed or been evicted. Called only when no plan is cached.
     */
    Optional<Document> document(StreamId id);

    /** Allows the document to be evicted. */
    void markRead(StreamId id);

    /** Frees the document, if it is there. */
    void remove(StreamId id);
}
