package dev.pjs.infrastructure.memory;

import dev.pjs.application.request.Problem;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.session.PostStream;
import dev.pjs.application.session.PostedStore;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Document;
import dev.pjs.session.StreamId;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Stores posted documents within {@code document_memory}. They take precedence over the cache, which gets the rest. */
@Singleton
final class MemoryPostedStore implements PostedStore {
    private static final int ENTRY_OVERHEAD_BYTES = 512;

    private record Entry(PostStream posted, Instant expiresAt, long bytes) {}

    private final Settings settings;
    private final Clock clock;
    private final MemoryDocumentCache cache;
    private final Map<StreamId, Entry> entries = new HashMap<>();

    /** The streams that have been read, oldest first. Only these may be evicted. */
    private final Set<StreamId> evictable = new LinkedHashSet<>();

    private long bytes;
    private long evictableBytes;

    @Inject
    MemoryPostedStore(Settings settings, Clock clock, MemoryDocumentCache cache) {
        this.settings = settings;
        this.clock = clock;
        this.cache = cache;
    }

    @Override
    public synchronized void put(StreamId id, PostStream posted, Instant expiresAt) {
        long size = posted.document().footprint()
                + ENTRY_OVERHEAD_BYTES
                + MemoryDocumentCache.weighKey(posted.defaults().planKey());
        long room = settings.get(Setting.DOCUMENT_MEMORY) - size;
        if (room < 0) {
            throw new Problem(
                    413,
                    "too_large",
                    settings.refusal(Setting.DOCUMENT_MEMORY, "the document is larger than the store"));
        }
        if (bytes > room) {
            List.copyOf(entries.keySet()).forEach(this::get);
        }
        if (bytes - evictableBytes > room) {
            throw Problem.unavailable(
                    settings.refusal(Setting.DOCUMENT_MEMORY, "the store is full of streams that nobody has read"));
        }
        while (bytes > room) {
            remove(evictable.iterator().next());
        }
        entries.put(id, new Entry(posted, expiresAt, size));
        bytes += size;
        cache.setPostedBytes(bytes);
    }

    @Override
    public Optional<StreamOptions> defaults(StreamId id) {
        return get(id).map(PostStream::defaults);
    }

    @Override
    public Optional<Document> document(StreamId id) {
        return get(id).map(PostStream::document);
    }

    /** Also drops the entry if it has expired. */
    private synchronized Optional<PostStream> get(StreamId id) {
        Entry entry = entries.get(id);
        if (entry != null && !clock.instant().isBefore(entry.expiresAt)) {
            remove(id);
            return Optional.empty();
        }
        return Optional.ofNullable(entry).map(Entry::posted);
    }

    @Override
    public synchronized void markRead(StreamId id) {
        Entry entry = entries.get(id);
        if (entry != null && evictable.add(id)) {
            evictableBytes += entry.bytes;
        }
    }

    @Override
    public synchronized void remove(StreamId id) {
        Entry entry = entries.remove(id);
        if (entry != null) {
            bytes -= entry.bytes;
            evictableBytes -= evictable.remove(id) ? entry.bytes : 0;
            cache.invalidatePlan(id, entry.posted.defaults().planKey());
            cache.setPostedBytes(bytes);
        }
    }
}
