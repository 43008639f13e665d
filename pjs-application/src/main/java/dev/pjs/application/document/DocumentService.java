package dev.pjs.application.document;

import dev.pjs.application.document.DocumentStore.Listing;
import dev.pjs.application.document.DocumentStore.Version;
import dev.pjs.application.request.Problem;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.resource.Estimate;
import dev.pjs.application.resource.Reservation;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.application.transport.StreamProvider;
import dev.pjs.document.Document;
import dev.pjs.document.InvalidJsonException;
import dev.pjs.document.JsonData.JsonString;
import dev.pjs.document.Limits;
import dev.pjs.frame.Draft;
import dev.pjs.frame.LiveStream;
import dev.pjs.frame.Plan;
import dev.pjs.internal.Internal;
import dev.pjs.priority.InvalidRuleException;
import dev.pjs.priority.Rule;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Queries on the served documents. They may read files and index them, so call them off any event loop. */
@Singleton
public final class DocumentService implements StreamProvider {
    private static final Logger LOG = LoggerFactory.getLogger(DocumentService.class);

    private final DocumentStore store;
    private final DocumentCache cache;
    private final SchemaValidator validator;
    private final ResourceGuard guard;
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
        this.store = store;
        this.cache = cache;
        this.validator = validator;
        this.guard = guard;
        this.limits = settings.limits();
        this.lateTimeout = settings.get(Setting.LATE_TIMEOUT);
    }

    /** Up to so many documents, sorted by path. */
    public List<Listing> list(int most) {
        return stored("the list", () -> store.list(most));
    }

    /** A document as it is now, if it meets its schema. */
    public Document document(String path) {
        Version version = find(path);
        admitStored(path, version);
        return cache.document(version, () -> read(path, version));
    }

    /** The frames of a document as it is now, by its schema's rules, then its own, then the request's. */
    public Plan plan(String path, StreamOptions requested) {
        Version version = find(path);
        StreamOptions options = requested
                .withRulesFirst(stored("the rules of " + path, version::rules))
                .withRulesFirst(admitStored(path, version));
        return options.window(cache.plan(
                version,
                () -> read(path, version),
                options.planKey(),
                document -> guard.plan(document, options.rules(), options::plan)));
    }

    /** A document that is made for each reader, if the path names one. The caller must stream it. */
    public Optional<Draft> draft(String path) {
        return stored(path, () -> store.draft(path));
    }

    /** Any draft's stream within the server's limits, not yet started. Its failed parts are logged. */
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

    /** Checks a document that a client sent with a schema, as {@link SchemaValidator#admit} does. */
    @Internal
    public List<Rule> admit(Document document, Document schema) {
        return validator.admit(document, schema);
    }

    private List<Rule> admitStored(String path, Version version) {
        return version.schema()
                .map(schema -> cache.verdict(version, () -> judge(path, version, schema))
                        .rulesOrThrow())
                .orElse(List.of());
    }

    private Verdict judge(String path, Version version, Version schema) {
        Document document = cache.document(version, () -> read(path, version));
        try {
            return new Verdict(validator.admit(document, schema.read(limits)), null);
        } catch (InvalidJsonException bad) {
            return invalidSchema(path, "the schema is not JSON: " + bad.getMessage());
        } catch (Problem refusal) {
            return switch (refusal.status()) {
                case 400 -> invalidSchema(path, refusal.getMessage());
                case 422 -> new Verdict(List.of(), refusal);
                default -> throw refusal;
            };
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static Verdict invalidSchema(String path, String why) {
        return new Verdict(List.of(), new Problem(422, "invalid_schema", path + ": " + why));
    }

    private Version find(String path) {
        return stored(path, () -> store.find(path))
                .orElseThrow(() -> new Problem(404, "not_found", "there is no document '" + path + "'"));
    }

    private Document read(String path, Version version) {
        long bytes = stored(path, version::bytes);
        limits.checkSize(bytes);
        try (Reservation memory = guard.reserve(Estimate.toIndex(bytes), "the document")) {
            Document document = stored(path, () -> version.read(limits));
            memory.leave(document.footprint());
            return document;
        }
    }

    private interface Reading<T> {
        T get() throws IOException;
    }

    /** What is wrong with a stored file is not the request's fault, and must not read as if it were. */
    private static <T> T stored(String what, Reading<T> reading) {
        try {
            return reading.get();
        } catch (InvalidJsonException | InvalidRuleException | CharConversionException bad) {
            throw new Problem(422, "invalid_document", what + ": " + bad.getMessage());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
