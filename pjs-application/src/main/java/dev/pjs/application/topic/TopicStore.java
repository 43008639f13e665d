package dev.pjs.application.topic;

import dev.pjs.application.request.Problem;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.document.Document;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The port that stores the newest version of each topic, within the {@link TopicLimits}. It never evicts one.
 * Thread-safe. Its methods may block, and throw {@link Problem#unavailable} if it cannot be reached.
 */
public interface TopicStore {
    /** A topic's newest version, and the options that its readers may override. */
    record Stored(Document document, StreamOptions defaults) {}

    /** What a list says of a topic. */
    record Listing(TopicName name, String version, long bytes) {}

    /** Checks the command's condition and the limits, and stores the version, all in one step. */
    void put(PublishTopic command);

    /** Checks the command's condition and removes the topic, in one step. Returns false if there was none. */
    boolean remove(DeleteTopic command);

    /** The topic, if there is one. If its version is that of {@code known}, its content need not be read again. */
    Optional<Stored> get(TopicName name, @Nullable Document known);

    /** Every topic, in any order. */
    List<Listing> list();

    /** Sets who is told that another node may have changed a topic. It must not block, and may miss a change. */
    default void onChange(Consumer<TopicName> listener) {}
}
