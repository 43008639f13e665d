package dev.pjs.application.document;

import dev.pjs.document.Document;
import dev.pjs.frame.Plan;
import dev.pjs.internal.Internal;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The port to a bounded cache of documents and their plans. Thread-safe. Concurrent misses on one key share one
 * computation, and failures are not cached.
 */
@Internal
public interface DocumentCache {

    /** Returns the cached document for a version, reading it on a miss. */
    Document document(Object version, Supplier<Document> read);

    /** Returns the cached plan for a version and options, planning it on a miss. */
    Plan plan(Object version, Supplier<Document> read, Object options, Function<Document, Plan> planner);

    /** Returns the cached result of checking a version against its schema, running the check on a miss. */
    SchemaCheck schemaCheck(Object version, Supplier<SchemaCheck> check);

    /**
     * The part of the cache's memory budget that a transport may use to cache responses. Only one caller may use it.
     */
    SharedBudget sharedBudget();

    /** Memory that is subtracted from the cache's budget while it is in use. Thread-safe. */
    interface SharedBudget {
        /** How many bytes may be used now. */
        long limit();

        /** Reports how many bytes are in use now. */
        void use(long bytes);

        /** Sets the callback that runs, on any thread, when the limit may have fallen. */
        void onShrink(Runnable callback);
    }
}
