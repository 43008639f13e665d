package dev.pjs.infrastructure.client;

import com.fasterxml.jackson.core.type.TypeReference;
import dev.pjs.document.Document;
import dev.pjs.document.JsonData;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Limits;
import dev.pjs.document.Node;
import dev.pjs.document.Part;
import dev.pjs.frame.Status;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;

/**
 * A document while it loads. Places in it are JSON Pointers, such as {@code /items/0/name}, or {@code ""} for all of it.
 *
 * <p>Thread-safe, and all that it gives out is immutable or the caller's own. Its futures fail with a {@link
 * PjsException}. They complete off the thread that reads, so a stage that depends on one may block. Cancelling one does
 * not stop the load; {@link #close} does.
 */
public final class LiveDocument implements AutoCloseable {
    private final ValueBinder binder;
    private final Limits limits;
    private final boolean watch;
    private final LoadState load;

    private LiveDocument(ClientSettings settings, PjsRequest request) {
        this.binder = settings.binder();
        this.limits = settings.limits();
        this.watch = request.watch;
        this.load = new LoadState(settings, request, new Listeners(request, this));
    }

    static LiveDocument start(ClientSettings settings, PjsRequest request) {
        LiveDocument document = new LiveDocument(settings, request);
        document.load.start();
        return document;
    }

    /**
     * The value at a place, as soon as it is final. A JSON {@code null} gives null, and a value that the document does not
     * have fails as {@code ABSENT}.
     *
     * @param type anything that Jackson binds, such as a record, or {@link JsonData}
     */
    public <T> CompletableFuture<T> when(String pointer, Class<T> type) {
        return whenAs(pointer, type);
    }

    /** As {@link #when(String, Class)}, for a generic type such as {@code List<Item>}. */
    public <T> CompletableFuture<T> when(String pointer, TypeReference<T> type) {
        return whenAs(pointer, type.getType());
    }

    /**
     * As {@link #when(String, Class)}, for a program that is compiled without Jackson 2. The compiler needs that library
     * to choose between the methods named {@code when}.
     */
    public <T> CompletableFuture<T> whenAs(String pointer, Class<T> type) {
        return whenAs(pointer, (Type) type);
    }

    /** As {@link #whenAs(String, Class)}, for a generic type, such as {@code getType()} of a Jackson 3 type reference. */
    @SuppressWarnings("unchecked") // the mapper has made it of that type
    public <T> CompletableFuture<T> whenAs(String pointer, Type type) {
        return offThread(load.whenFinal(pointer), json -> (T) binder.bind(json, type, pointer));
    }

    /**
     * The value at a place, without waiting for what the load sends before it. If that has not come far enough, the value
     * is fetched beside it, from the same content. Afterwards {@link #snapshot}, {@link #status} and {@link #when} answer
     * for it. Wants that overlap share requests, and cancelling the future gives up this one.
     */
    public CompletableFuture<Document> want(String pointer) {
        return want(Part.at(pointer), json -> json);
    }

    /** As {@link #want(String)}, bound to a type. */
    @SuppressWarnings("unchecked") // the mapper has made it of that type
    public <T> CompletableFuture<T> want(String pointer, Class<T> type) {
        return want(Part.at(pointer), json -> (T) binder.bind(json, type, pointer));
    }

    /**
     * As {@link #want(String)}, for some elements of an array or members of an object. They count from 0 and stop before
     * {@code to}, and a range past the end is cut short.
     */
    public CompletableFuture<Document> want(String pointer, int from, int to) {
        return want(Part.at(pointer).rows(from, to), json -> json);
    }

    /** As {@link #want(String, int, int)}, with each element, or the value of each member, bound to a type. */
    @SuppressWarnings("unchecked") // the mapper has made them of that type
    public <T> CompletableFuture<List<T>> want(String pointer, int from, int to, Class<T> rowType) {
        Part part = Part.at(pointer).rows(from, to);
        return want(part, json -> {
            List<T> rows = new ArrayList<>();
            for (Node row : json.root().children()) {
                JsonPointer place = row.isMember()
                        ? part.pointer().child(row.name())
                        : part.pointer().child(from + rows.size());
                rows.add((T) binder.bind(Document.of(row.toByteArray(), limits), rowType, place.toString()));
            }
            return rows;
        });
    }

    /**
     * The document, spelled as its source was, once the stream has ended. It is all of the source unless {@link
     * #isPartial}. Fails if any part did. For a watch it is the first version.
     */
    public CompletableFuture<Document> done() {
        return offThread(load.completion(), document -> document);
    }

    /**
     * Fetches what a minimum priority or a maximum number of frames left out, and gives {@link #done} for all of it. This
     * sends the request again, with its body if it has one. Does nothing to a load that is whole or has failed.
     */
    public CompletableFuture<Document> more() {
        load.more();
        return done();
    }

    /**
     * Goes on after a failure, with the same minimum priority, and gives {@link #done} for that. This sends the request
     * again, with its body if it has one. Does nothing to a load that has not failed.
     */
    public CompletableFuture<Document> retry() {
        load.retry();
        return done();
    }

    /**
     * Fetches the current document, after a load that is running. If this one has a {@link #version}, only the difference
     * travels. The old content stays on show until the new is whole, and also if this fails. A watch sends no request, and
     * answers as soon as it is not stale.
     */
    public CompletableFuture<Document> refresh() {
        return offThread(load.refresh(), document -> document);
    }

    /** The last whole version, if the request was versioned or the document has been refreshed. */
    public Optional<String> version() {
        return load.read(content -> content.incoming().version());
    }

    /** The document at its {@link #version}, for {@link PjsRequest.Builder#from}. */
    public Optional<SavedDocument> save() {
        return load.read(Content::save);
    }

    /**
     * Whether what is on show may be out of date: a watch has lost its connection, a saved version is not confirmed yet, a
     * refresh has failed, or newer content is loading.
     */
    public boolean isStale() {
        return load.isStale();
    }

    /** Whether this is a watch that has been neither closed nor refused. */
    public boolean isWatching() {
        return watch && load.isReading();
    }

    /** Completes when the watch is closed, or at once if this is none. Fails if the server refuses or ends it for good. */
    public CompletableFuture<Void> watchEnd() {
        return offThread(load.watchEnd(), ended -> ended).thenRun(() -> {});
    }

    /** Why the load has failed, or why a watch is reconnecting. */
    public Optional<PjsException> error() {
        return load.error();
    }

    /** If the request has {@linkplain PjsRequest.Builder#rows rows}, how many there are in all. */
    public OptionalInt total() {
        return load.read(Content::total);
    }

    /** The value at a place as far as it has arrived. Snapshots share what did not change between them. */
    public Optional<JsonData> snapshot(String pointer) {
        return load.read(content -> content.get(pointer));
    }

    /**
     * The same, bound to a type. Empty also for a JSON {@code null}. Members that have not arrived are null, so give them
     * no primitive type.
     *
     * @throws PjsException if it does not fit the type
     */
    @SuppressWarnings("unchecked") // Class.cast would refuse a primitive's class
    public <T> Optional<T> snapshot(String pointer, Class<T> type) {
        return load.read(content -> content.json(pointer)).map(json -> (T) binder.bind(json, type, pointer));
    }

    /** What is known of the value at a place. */
    public Status status(String pointer) {
        return load.status(pointer);
    }

    /** The length that the array at a place will have, if the server announced it or the array is final. */
    public OptionalInt length(String pointer) {
        return load.read(content -> content.length(pointer));
    }

    /** Whether the stream has ended with something left out. */
    public boolean isPartial() {
        return load.isPartial();
    }

    /** Stops the load, from any thread, and returns at once. What has arrived stays readable. */
    @Override
    public void close() {
        load.close();
    }

    private <T> CompletableFuture<T> want(Part place, Function<Document, T> then) {
        CompletableFuture<Document> wanted = load.want(place);
        CompletableFuture<T> result = offThread(wanted, then);
        var unused = result.whenComplete((value, failure) -> {
            if (!wanted.isDone()) {
                load.change(() -> wanted.cancel(false));
            }
        });
        return result;
    }

    /** Unlike {@code thenApplyAsync}, this passes a failure on asynchronously too. */
    private static <S, T> CompletableFuture<T> offThread(CompletableFuture<S> source, Function<S, T> then) {
        return source.handleAsync((value, failure) -> {
            if (failure != null) {
                throw new CompletionException(failure);
            }
            return then.apply(value);
        });
    }
}
