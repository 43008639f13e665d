package dev.pjs.infrastructure.client;

import com.fasterxml.jackson.core.type.TypeReference;
import dev.pjs.document.Document;
import dev.pjs.document.JsonData;
import dev.pjs.frame.Status;
import java.lang.reflect.Type;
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
    private final LoadState load;

    private LiveDocument(ClientSettings settings, PjsRequest request) {
        this.binder = settings.binder();
        this.load = new LoadState(settings, request, frame -> request.listener.accept(this, frame));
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
        return whenBound(pointer, type);
    }

    /** As {@link #when(String, Class)}, for a generic type such as {@code List<Item>}. */
    public <T> CompletableFuture<T> when(String pointer, TypeReference<T> type) {
        return whenBound(pointer, type.getType());
    }

    /**
     * The document, spelled as its source was, once the stream has ended. It is all of the source unless {@link
     * #isPartial}. Fails if any part did.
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

    /** The value at a place as far as it has arrived. Snapshots share what did not change between them. */
    public Optional<JsonData> snapshot(String pointer) {
        return load.read(reassembler -> reassembler.get(pointer));
    }

    /**
     * The same, bound to a type. Empty also for a JSON {@code null}. Members that have not arrived are null, so give them
     * no primitive type.
     *
     * @throws PjsException if it does not fit the type
     */
    @SuppressWarnings("unchecked") // Class.cast would refuse a primitive's class
    public <T> Optional<T> snapshot(String pointer, Class<T> type) {
        return load.read(reassembler -> reassembler.json(pointer)).map(json -> (T) binder.bind(json, type, pointer));
    }

    /** What is known of the value at a place. */
    public Status status(String pointer) {
        return load.status(pointer);
    }

    /** The length that the array at a place will have, if the server announced it or the array is final. */
    public OptionalInt length(String pointer) {
        return load.read(reassembler -> reassembler.length(pointer));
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

    @SuppressWarnings("unchecked") // Jackson has made it of that type
    private <T> CompletableFuture<T> whenBound(String pointer, Type type) {
        return offThread(load.whenFinal(pointer), json -> (T) binder.bind(json, type, pointer));
    }

    /** Unlike {@code thenApplyAsync}, this passes a failure on asynchronously too. */
    private static <T> CompletableFuture<T> offThread(CompletableFuture<Document> source, Function<Document, T> then) {
        return source.handleAsync((document, failure) -> {
            if (failure != null) {
                throw new CompletionException(failure);
            }
            return then.apply(document);
        });
    }
}
