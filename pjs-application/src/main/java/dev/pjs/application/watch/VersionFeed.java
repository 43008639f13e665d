package dev.pjs.application.watch;

import dev.pjs.topic.Revision;
import dev.pjs.topic.Topic;

/** Where one watcher gets the later versions of its resource. */
public interface VersionFeed extends AutoCloseable {
    /** The topic to which they are published. */
    Topic topic();

    /** Hands over what the watcher's own request has read, which may be newer than the topic's version. */
    default void offer(Revision revision) {}

    /** Called after each load or update. From the first on, the watcher needs nothing that its own request has read. */
    default void onSent() {}

    /** Called once, when the watcher has gone. */
    @Override
    default void close() {}
}
