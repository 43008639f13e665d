package dev.pjs.application.topic;

import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.watch.OpenStream;
import dev.pjs.application.watch.Snapshot;
import dev.pjs.application.watch.VersionFeed;
import dev.pjs.application.watch.VersionService;
import dev.pjs.document.Excerpt;
import dev.pjs.frame.Plan;
import java.util.function.Supplier;

/** What {@link ReadTopic} gives: one version, in whichever form the client wants it. Its methods may block. */
public final class TopicReading {
    private final VersionService versions;
    private final Snapshot snapshot;
    private final StreamOptions options;
    private final Supplier<VersionFeed> feed;

    TopicReading(VersionService versions, Snapshot snapshot, StreamOptions options, Supplier<VersionFeed> feed) {
        this.versions = versions;
        this.snapshot = snapshot;
        this.options = options;
        this.feed = feed;
    }

    /** The request's options, over the topic's defaults. */
    public StreamOptions options() {
        return options;
    }

    /** The document or its part, for plain JSON. */
    public Excerpt part() {
        return versions.part(snapshot, options);
    }

    /** The whole load, for a request without {@code since} and {@code watch}. */
    public Plan plan() {
        return versions.load(snapshot, options);
    }

    /** The load, update or watch that the options ask for. */
    public OpenStream open() {
        return versions.open(snapshot, options, feed);
    }
}
