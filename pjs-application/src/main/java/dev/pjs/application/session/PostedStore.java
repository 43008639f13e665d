package dev.pjs.application.session;

import dev.pjs.application.request.Problem;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.document.Document;
import dev.pjs.session.StreamId;
import java.time.Instant;
import java.util.Optional;

/**
 * The port to the documents of posted streams. Thread-safe; its methods may block. It may evict a document that has been
 * read, but never one that has not: it throws {@link Problem#unavailable} instead, as it does while it is out of reach.
 */
public interface PostedStore {

    /** Keeps what was posted until a time. */
    void put(StreamId id, PostStream posted, Instant expiresAt);

    /** The options that a stream was posted with, unless it has expired, been removed or been evicted. */
    Optional<StreamOptions> defaults(StreamId id);

    /** Its document, on the same terms. This may have to be fetched, so it is asked for only when no plan is at hand. */
    Optional<Document> document(StreamId id);

    /** Allows the document to be evicted. */
    void markRead(StreamId id);

    /** Frees the document, if it is there. */
    void remove(StreamId id);
}
