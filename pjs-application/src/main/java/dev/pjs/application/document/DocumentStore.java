package dev.pjs.application.document;

import dev.pjs.document.Document;
import dev.pjs.document.Limits;
import dev.pjs.frame.Draft;
import dev.pjs.internal.Internal;
import dev.pjs.priority.Rule;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;

/** The port to the documents that are served. Its methods may block, and are called from many threads. */
public interface DocumentStore {

    /** A document's path, with slashes, and its size as stored. */
    record Listing(String path, long bytes) {}

    /** One version of one document. Equal to another for as long as neither it nor its schema changes. */
    interface Version {
        /** Its size as stored, from which the memory for reading it is estimated. 0 if that is unknown. */
        default long bytes() throws IOException {
            return 0;
        }

        /** Reads and checks the document. */
        Document read(Limits limits) throws IOException;

        /**
         * The bytes as they are stored, for reading records. The default holds the whole document while they are read.
         */
        default InputStream open() throws IOException {
            return new ByteArrayInputStream(read(Limits.DEFAULT).root().toByteArray());
        }

        /** The rules that are set for the document now. */
        List<Rule> rules() throws IOException;

        /** The JSON Schema that the document must meet, if it has one. */
        default Optional<Version> schema() {
            return Optional.empty();
        }
    }

    /** Lists at most {@code limit} documents, sorted by path. */
    List<Listing> list(int limit) throws IOException;

    /** The current version of a document. The path comes from a client, and may be anything. */
    Optional<Version> find(String path) throws IOException;

    /** As {@link #find}, for a file to read records from, which may be JSON Lines or compressed. */
    @Internal
    default Optional<Version> findRecords(String path) throws IOException {
        return find(path);
    }

    /** As {@link #find}, for a file of any type, such as a descriptor set. Its content is never sent or quoted. */
    @Internal
    default Optional<Version> findFile(String path) throws IOException {
        return find(path);
    }

    /** A document that is generated for each reader, and may have late values. Called before {@link #find}. */
    default Optional<Draft> draft(String path) throws IOException {
        return Optional.empty();
    }
}
