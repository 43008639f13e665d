package dev.pjs.application.document;

import dev.pjs.application.document.DocumentQueries.GetDocument;
import dev.pjs.application.document.DocumentQueries.GetDraft;
import dev.pjs.application.document.DocumentQueries.ListDocuments;
import dev.pjs.application.document.DocumentQueries.PlanDocument;
import dev.pjs.application.document.DocumentStore.Listing;
import dev.pjs.application.request.Problem;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.application.transport.StreamProvider;
import dev.pjs.document.Document;
import dev.pjs.document.JsonData.JsonString;
import dev.pjs.document.Limits;
import dev.pjs.frame.Draft;
import dev.pjs.frame.LiveStream;
import dev.pjs.frame.Plan;
import dev.pjs.internal.Internal;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads and plans the served documents. Its methods may read and index files, so do not call them on an event loop. */
@Singleton
public final class DocumentService implements StreamProvider {
    private static final Logger LOG = LoggerFactory.getLogger(DocumentService.class);

    private final DocumentQueryHandler queries;
    private final Limits limits;
    private final Duration lateTimeout;

    @Inject
    @Internal
    public DocumentService(
            DocumentStore store,
            DocumentCache cache,
            SchemaValidator validator,
            ResourceGuard guard,
            Settings settings) {
        this.queries = new DocumentQueryHandler(store, cache, validator, guard, settings.limits());
        this.limits = settings.limits();
        this.lateTimeout = settings.get(Setting.LATE_TIMEOUT);
    }

    /** Lists at most {@code limit} documents, sorted by path. */
    public List<Listing> list(int limit) {
        return queries.handle(new ListDocuments(limit));
    }

    /** Returns the current version of a document. Throws a {@link Problem} if it is missing or violates its schema. */
    public Document document(String path) {
        return queries.handle(new GetDocument(path));
    }

    /** Plans the current version of a document. Its schema's rules apply first, then its own, then the request's. */
    public Plan plan(String path, StreamOptions requested) {
        return queries.handle(new PlanDocument(path, requested));
    }

    /** Returns a document that is generated for each reader, if the path names one. The caller must stream it. */
    public Optional<Draft> draft(String path) {
        return queries.handle(new GetDraft(path));
    }

    /**
     * Creates a draft's stream with the server's limits and timeout, not yet started. Late values that fail are logged.
     */
    public LiveStream stream(Draft draft, StreamOptions options) {
        return options.stream(draft, limits)
                .timeout(lateTimeout)
                .onFailure((part, cause) ->
                        LOG.warn("The late value at {} failed", new JsonString(part.toString()), cause));
    }

    @Override
    public FrameSource open(String document, StreamOptions options) {
        return draft(document)
                .map(live -> FrameSource.of(stream(live, options).start()))
                .orElseGet(() -> FrameSource.of(plan(document, options)));
    }
}
