package dev.pjs.application.topic;

import dev.pjs.application.request.Problem;
import dev.pjs.application.resource.Reservation;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.topic.TopicStore.Listing;
import dev.pjs.application.watch.VersionService;
import dev.pjs.document.Document;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Executor;

/**
 * Handles the commands and queries on topics. Thread-safe. Its methods may wait for memory or for the store, so do not
 * call them on an event loop.
 */
@Singleton
public final class TopicService {
    private final TopicStore store;
    private final VersionService versions;
    private final ResourceGuard guard;
    private final TopicReplicas replicas;

    @Inject
    TopicService(TopicStore store, VersionService versions, ResourceGuard guard, Executor workers) {
        this.store = store;
        this.versions = versions;
        this.guard = guard;
        this.replicas = new TopicReplicas(store, versions, workers);
        store.onChange(replicas::refreshLater);
    }

    /** Returns the name of the version. Throws a {@link Problem} if the condition fails or there is no room. */
    public String handle(PublishTopic command) {
        Document document = command.document();
        try (Reservation memory = guard.reserve(document.footprint(), "the topic")) {
            store.put(command);
            memory.closeRetaining(document.footprint());
        }
        versions.keep(command.name().resource(), document);
        replicas.refresh(command.name(), document);
        return document.version();
    }

    /** Throws a {@link Problem} if there is no such topic, or the condition fails. */
    public void handle(DeleteTopic command) {
        if (!store.remove(command)) {
            throw TopicReplicas.notFound(command.name());
        }
        replicas.refresh(command.name(), null);
    }

    /** Asks the store each time, so a version is read on every node as soon as its publisher has had an answer. */
    public TopicReading handle(ReadTopic query) {
        TopicReplicas.Current current = replicas.read(query.name());
        return new TopicReading(versions, current.snapshot(), query.options().over(current.defaults()), current.feed());
    }

    public List<Listing> handle(ListTopics query) {
        return store.list().stream()
                .sorted(Comparator.comparing(topic -> topic.name().value()))
                .toList();
    }

    /** Finds the changes that the store has not announced, and ends the watches if it is out of reach. For a timer. */
    public void checkForChanges() {
        replicas.compareWithStore();
    }
}
