package dev.pjs.application.document;

import dev.pjs.document.Document;
import dev.pjs.frame.Plan;
import dev.pjs.internal.Internal;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The port to a bounded cache of documents and their plans. Thread-safe. Callers that miss together share one result, and a
 * failure is not kept.
 */
@Internal
public interface DocumentCache {

    /** The document under a key, read if need be. */
    Document document(Object version, Supplier<Document> read);

    /** The plan of that document under a further key, made if need be. */
    Plan plan(Object version, Supplier<Document> read, Object options, Function<Document, Plan> planner);

    /** The verdict on a document under a key, reached if need be. */
    Verdict verdict(Object version, Supplier<Verdict> judge);

    /** The part of the cache's memory in which a transport may keep what it makes of documents. It has one borrower. */
    Loan loan();

    /** Memory that the cache does without for as long as it is used. Thread-safe. */
    interface Loan {
        /** How many bytes may be used now. */
        long limit();

        /** Says how many are. */
        void use(long bytes);

        /** Sets what is run, on any thread, when the limit may have fallen. */
        void onShrink(Runnable callback);
    }
}
