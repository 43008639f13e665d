package dev.pjs.application.document;

import dev.pjs.application.document.DocumentQueries.GetDocument;
import dev.pjs.application.document.DocumentQueries.GetDraft;
import dev.pjs.application.document.DocumentQueries.ListDocuments;
import dev.pjs.application.document.DocumentQueries.ReadDocument;
import dev.pjs.application.document.DocumentQueries.Reading;
import dev.pjs.application.document.DocumentStore.Listing;
import dev.pjs.application.request.Problem;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.application.transport.StreamProvider;
import dev.pjs.application.watch.Futures;
import dev.pjs.application.watch.LateValueService;
import dev.pjs.application.watch.OpenStream;
import dev.pjs.application.watch.VersionFeed;
import dev.pjs.application.watch.VersionService;
import dev.pjs.document.Document;
import dev.pjs.document.Excerpt;
import dev.pjs.document.JsonData.JsonString;
import dev.pjs.document.Limits;
import dev.pjs.document.Part;
import dev.pjs.frame.Draft;
import dev.pjs.frame.LiveStream;
import dev.pjs.frame.Plan;
import dev.pjs.internal.Internal;
import dev.pjs.topic.Revision;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads and plans the served documents. Its methods may read and index files, so do not call them on an event loop. */
@Singleton
public final class DocumentService implements StreamProvider {
    private static final Logger LOG = LoggerFactory.getLogger(DocumentService.class);

    private final DocumentQueryHandler queries;
    private final Limits limits;
    private final Duration lateTimeout;
    private final VersionService versions;
    private final LateValueService late;
    private final Duration fileInterval;
    private final Duration pollInterval;

    @Inject
    @Internal
    public DocumentService(
            DocumentStore store,
            DocumentCache cache,
            SchemaValidator validator,
            ResourceGuard guard,
            VersionService versions,
            LateValueService late,
            Settings settings) {
        this.queries = new DocumentQueryHandler(store, cache, validator, guard, versions, settings.limits());
        this.versions = versions;
        this.late = late;
        this.fileInterval = settings.get(Setting.WATCH_FILE_INTERVAL);
        this.pollInterval = settings.get(Setting.WATCH_POLL_INTERVAL);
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
        Reading reading = queries.handle(new ReadDocument(path, requested));
        return versions.load(reading.snapshot(), reading.options());
    }

    /** The document or the part that the options ask for, for a client that wants plain JSON. */
    @Internal
    public Excerpt part(String path, StreamOptions requested) {
        if (!requested.hasPart() && requested.sameContentAs().isEmpty()) {
            return Part.WHOLE.cut(document(path));
        }
        Reading reading = queries.handle(new ReadDocument(path, requested));
        return versions.part(reading.snapshot(), reading.options());
    }

    /** The load, update or watch that the options ask for, of a document that is stored and not generated. */
    @Internal
    public OpenStream openStored(String path, StreamOptions requested) {
        long readAt = System.nanoTime();
        Reading reading = queries.handle(new ReadDocument(path, requested));
        return versions.open(
                reading.snapshot(),
                reading.options(),
                () -> versions.poll(resourceOf(path), new FilePoll(queries, path), fileInterval, readAt));
    }

    /** The key under which a document's old versions are kept. */
    @Internal
    public static String resourceOf(String path) {
        return DocumentQueryHandler.resourceOf(path);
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
        long readAt = System.nanoTime();
        Draft draft = draft(document).orElse(null);
        if (draft == null) {
            return openStored(document, options).frames();
        }
        String resource = resourceOf(document);
        Supplier<VersionFeed> changes = () ->
                versions.poll(List.of(resource, options.part()), () -> gather(document, options), pollInterval, readAt);
        return late.open(resource, draft, Duration.ZERO, options, changes).frames();
    }

    private CompletableFuture<Optional<Revision>> gather(String path, StreamOptions options) {
        return draft(path)
                .map(draft -> Futures.map(late.gather(draft, options), Optional::of))
                .orElse(CompletableFuture.completedFuture(Optional.empty()));
    }
}
