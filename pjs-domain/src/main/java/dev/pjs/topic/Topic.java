package dev.pjs.topic;

import dev.pjs.Pjs;
import dev.pjs.document.Document;
import dev.pjs.document.InvalidJsonException;
import dev.pjs.frame.Draft;
import dev.pjs.frame.Frame;
import dev.pjs.internal.Internal;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import org.jspecify.annotations.Nullable;

/**
 * A document that changes. Publish each version whole; any number of readers load it, catch up with it or watch it, and
 * are sent only what they lack. Thread-safe.
 *
 * <pre>{@code
 * Topic prices = new Topic();
 * prices.publish(jsonBytes);                       // whenever they change
 *
 * prices.watch(Pjs.of()).writeTo(outputStream);    // for each reader
 * }</pre>
 *
 * <p>Publishing never waits for a reader. A slow one skips versions, and gets one update to the newest (U8).
 */
public final class Topic implements AutoCloseable {
    /** How much memory a topic's old versions and updates may take, unless another budget is given. */
    public static final long DEFAULT_HISTORY_BYTES = 16 << 20;

    /** The newest revision, if there is one, and the frame that ends every reader once the topic is closed. */
    record State(@Nullable Revision revision, @Nullable Frame end) {}

    private final VersionStore history;
    private final Set<TopicReader> readers = ConcurrentHashMap.newKeySet();
    private volatile State state = new State(null, null);

    /** A topic without a version yet. It keeps {@link #DEFAULT_HISTORY_BYTES}, and works in the common pool. */
    public Topic() {
        this(DEFAULT_HISTORY_BYTES, ForkJoinPool.commonPool());
    }

    /**
     * A topic without a version yet.
     *
     * @param historyBytes the memory for old versions and updates. A reader whose version is gone gets a whole load.
     * @param executor plans the loads and computes the updates, never inside {@code execute}
     */
    public Topic(long historyBytes, Executor executor) {
        if (historyBytes < 0) {
            throw new IllegalArgumentException("historyBytes: " + historyBytes + " (expected 0 or more)");
        }
        this.history = new VersionStore(historyBytes, Objects.requireNonNull(executor, "executor"), cause -> {});
    }

    /**
     * Publishes a JSON text as the next version, and returns the version's name. Content that equals the current version
     * changes nothing.
     *
     * @throws InvalidJsonException if it is not JSON; readers keep the version that they have
     * @throws IllegalStateException if the topic is closed
     */
    public String publish(byte[] json) {
        return publish(Document.of(json));
    }

    /** As {@link #publish(byte[])}, from a string. */
    public String publish(String json) {
        return publish(Document.of(json));
    }

    /** As {@link #publish(byte[])}, for a document that has been indexed already. */
    public String publish(Document document) {
        return publish(Draft.of(document));
    }

    /**
     * As {@link #publish(byte[])}, with the draft's own priorities. This is how objects are published: {@code
     * topic.publish(mapper.draft(object))}.
     *
     * @throws IllegalArgumentException if a value of it is late
     */
    public String publish(Draft draft) {
        Revision revision = Revision.of(draft);
        String version = revision.document().version();
        history.keep(this, revision.document());
        publishRevision(revision);
        return version;
    }

    /** Publishes without computing the version, which a reader of a small part of a large document does not need. */
    @Internal
    public void publishRevision(Revision next) {
        synchronized (this) {
            Revision current = state.revision;
            if (state.end != null) {
                throw new IllegalStateException("the topic is closed");
            } else if (current != null && current.hasSameContentAs(next)) {
                return;
            }
            state = new State(next, null);
        }
        readers.forEach(TopicReader::topicChanged);
    }

    /** The newest version, whose name is its {@link Document#version}. Empty until one is published. */
    public Optional<Document> document() {
        return revision().map(Revision::document);
    }

    /** The newest version with its priorities. */
    @Internal
    public Optional<Revision> revision() {
        return Optional.ofNullable(state.revision);
    }

    /** A whole load of the newest version, whose {@code complete} names it. Waits for the first version, if need be. */
    public TopicReader load(Pjs pjs) {
        return since(pjs, VersionStore.NO_VERSION);
    }

    /** The update from a version to the newest, or a whole load if that version is not kept. */
    public TopicReader since(Pjs pjs, String version) {
        return new TopicReader(this, history, this, pjs::settings, version, false);
    }

    /** A whole load, and then an update for each later version, until the reader or the topic is closed. */
    public TopicReader watch(Pjs pjs) {
        return watch(pjs, VersionStore.NO_VERSION);
    }

    /** As {@link #watch(Pjs)}, for a reader that holds a version already. */
    public TopicReader watch(Pjs pjs, String version) {
        return new TopicReader(this, history, this, pjs::settings, version, true);
    }

    /** A watcher whose bases are in a server's store, under the key of a resource. */
    @Internal
    public TopicReader watcher(VersionStore store, Object resource, Encoder encoder, String version) {
        return new TopicReader(this, store, resource, encoder, version, true);
    }

    /** Ends the topic. Each watcher gets the last version, and then an {@code error} of code {@code topic_ended}. */
    @Override
    public void close() {
        close("topic_ended", "the topic has ended");
    }

    /** As {@link #close()}, with another code and message. Does nothing if the topic is closed already. */
    public void close(String code, String message) {
        synchronized (this) {
            if (state.end == null) {
                state = new State(state.revision, Frame.error(0, code, message));
            }
        }
        readers.forEach(TopicReader::topicChanged);
    }

    State state() {
        return state;
    }

    void add(TopicReader reader) {
        readers.add(reader);
    }

    void remove(TopicReader reader) {
        readers.remove(reader);
    }
}
