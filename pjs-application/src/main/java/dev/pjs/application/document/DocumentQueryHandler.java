package dev.pjs.application.document;

import dev.pjs.application.document.DocumentQueries.GetDocument;
import dev.pjs.application.document.DocumentQueries.GetDraft;
import dev.pjs.application.document.DocumentQueries.ListDocuments;
import dev.pjs.application.document.DocumentQueries.ReadDocument;
import dev.pjs.application.document.DocumentQueries.Reading;
import dev.pjs.application.document.DocumentStore.Listing;
import dev.pjs.application.document.DocumentStore.Version;
import dev.pjs.application.request.Problem;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.resource.Estimate;
import dev.pjs.application.resource.Reservation;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.watch.Snapshot;
import dev.pjs.application.watch.VersionService;
import dev.pjs.document.Document;
import dev.pjs.document.InvalidJsonException;
import dev.pjs.document.Limits;
import dev.pjs.frame.Draft;
import dev.pjs.frame.Plan;
import dev.pjs.priority.InvalidRuleException;
import dev.pjs.priority.Rule;
import dev.pjs.topic.Revision;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Answers the {@link DocumentQueries} from the store, through the cache of indexed documents and plans. */
final class DocumentQueryHandler {
    private final DocumentStore store;
    private final DocumentCache cache;
    private final SchemaValidator validator;
    private final ResourceGuard guard;
    private final VersionService versions;
    private final Limits limits;

    DocumentQueryHandler(
            DocumentStore store,
            DocumentCache cache,
            SchemaValidator validator,
            ResourceGuard guard,
            VersionService versions,
            Limits limits) {
        this.store = store;
        this.cache = cache;
        this.validator = validator;
        this.guard = guard;
        this.versions = versions;
        this.limits = limits;
    }

    List<Listing> handle(ListDocuments query) {
        return fromStore("the list", () -> store.list(query.limit()));
    }

    Document handle(GetDocument query) {
        return load(query.path(), find(query.path()));
    }

    Reading handle(ReadDocument query) {
        String path = query.path();
        Version version = find(path);
        StreamOptions options = query.options()
                .withRulesFirst(fromStore("the rules of " + path, version::rules))
                .withRulesFirst(checkSchema(path, version));
        Function<StreamOptions, Plan> planner = given -> cache.plan(
                version,
                () -> read(path, version),
                given.planKey(),
                document -> versions.plan(Revision.of(Draft.of(document)), given));
        // A plan holds its document, so for a plain load the cache needs no second entry, which would count it twice.
        boolean plainLoad = !options.hasPart()
                && !options.isVersioned()
                && options.sameContentAs().isEmpty();
        Document document = plainLoad ? planner.apply(options).document() : load(path, version);
        return new Reading(new Snapshot(resourceOf(path), Revision.of(Draft.of(document)), planner), options);
    }

    /** The key under which a document's old versions are kept. */
    static String resourceOf(String path) {
        return "file:" + path;
    }

    /** The content of a version. Throws if it is not JSON, or violates its schema. */
    Document load(String path, Version version) {
        checkSchema(path, version);
        return cache.document(version, () -> read(path, version));
    }

    Optional<Draft> handle(GetDraft query) {
        return fromStore(query.path(), () -> store.draft(query.path()));
    }

    /** Throws if the document violates its schema. Otherwise returns the priority rules that the schema declares. */
    private List<Rule> checkSchema(String path, Version version) {
        return version.schema()
                .map(schema -> cache.schemaCheck(version, () -> validate(path, version, schema))
                        .rulesOrThrow())
                .orElse(List.of());
    }

    private SchemaCheck validate(String path, Version version, Version schema) {
        Document document = cache.document(version, () -> read(path, version));
        try {
            return new SchemaCheck(validator.admit(document, schema.read(limits)), null);
        } catch (InvalidJsonException bad) {
            return invalidSchema(path, "the schema is not JSON: " + bad.getMessage());
        } catch (Problem refusal) {
            return switch (refusal.kind()) {
                case INVALID_REQUEST -> invalidSchema(path, refusal.getMessage());
                case REJECTED_DOCUMENT -> new SchemaCheck(List.of(), refusal);
                default -> throw refusal;
            };
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static SchemaCheck invalidSchema(String path, String why) {
        return new SchemaCheck(List.of(), new Problem(422, "invalid_schema", path + ": " + why));
    }

    Version find(String path) {
        return fromStore(path, () -> store.find(path))
                .orElseThrow(() -> new Problem(404, "not_found", "there is no document '" + path + "'"));
    }

    private Document read(String path, Version version) {
        long bytes = fromStore(path, version::bytes);
        limits.checkSize(bytes);
        try (Reservation memory = guard.reserve(Estimate.toIndex(bytes), "the document")) {
            Document document = fromStore(path, () -> version.read(limits));
            memory.closeRetaining(document.footprint());
            return document;
        }
    }

    private interface StoreCall<T> {
        T get() throws IOException;
    }

    /**
     * Calls the store. An invalid stored file is reported as {@code invalid_document}, not as an error in the request.
     */
    private static <T> T fromStore(String what, StoreCall<T> call) {
        try {
            return call.get();
        } catch (InvalidJsonException | InvalidRuleException | CharConversionException bad) {
            throw new Problem(422, "invalid_document", what + ": " + bad.getMessage());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
