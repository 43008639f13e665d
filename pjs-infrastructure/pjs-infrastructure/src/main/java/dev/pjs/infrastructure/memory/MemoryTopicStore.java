package dev.pjs.infrastructure.memory;

import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.topic.DeleteTopic;
import dev.pjs.application.topic.PublishTopic;
import dev.pjs.application.topic.TopicLimits;
import dev.pjs.application.topic.TopicName;
import dev.pjs.application.topic.TopicStore;
import dev.pjs.document.Document;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Keeps topics in this process's heap. */
@Singleton
final class MemoryTopicStore implements TopicStore {
    private record Entry(Stored topic, Listing listing, long weight) {}

    private final TopicLimits limits;
    private final Map<TopicName, Entry> entries = new HashMap<>();
    private long totalWeight;

    @Inject
    MemoryTopicStore(Settings settings) {
        this.limits = new TopicLimits(settings);
    }

    @Override
    public void put(PublishTopic command) {
        Document document = command.document();
        long textWeight = limits.weigh(document);
        Listing listing = new Listing(command.name(), document.version(), document.size());
        synchronized (this) {
            Entry old = entries.get(command.name());
            command.condition().check(old == null ? null : old.listing.version());
            StreamOptions defaults = command.defaults().orElse(old == null ? StreamOptions.NONE : old.topic.defaults());
            long weight = textWeight + defaults.toPosted().toString().getBytes(StandardCharsets.UTF_8).length;
            long growth = weight - (old == null ? 0 : old.weight);
            if (old == null && entries.size() >= limits.maxCount()) {
                throw limits.tooMany();
            } else if (totalWeight + growth > limits.maxBytes()) {
                throw limits.tooManyBytes();
            }
            entries.put(command.name(), new Entry(new Stored(document, defaults), listing, weight));
            totalWeight += growth;
        }
    }

    @Override
    public synchronized boolean remove(DeleteTopic command) {
        Entry old = entries.get(command.name());
        if (old == null) {
            return false;
        }
        command.condition().check(old.listing.version());
        entries.remove(command.name());
        totalWeight -= old.weight;
        return true;
    }

    @Override
    public synchronized Optional<Stored> get(TopicName name, @Nullable Document known) {
        return Optional.ofNullable(entries.get(name)).map(Entry::topic);
    }

    @Override
    public synchronized List<Listing> list() {
        return entries.values().stream().map(Entry::listing).toList();
    }
}
