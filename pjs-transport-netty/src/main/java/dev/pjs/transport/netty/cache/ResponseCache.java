package dev.pjs.transport.netty.cache;

import dev.pjs.application.document.DocumentCache;
import dev.pjs.transport.netty.compression.Compressor;
import dev.pjs.transport.netty.compression.CompressorPool;
import dev.pjs.transport.netty.compression.ContentCoding;
import java.io.IOException;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Caches response bodies by content and coding, in memory borrowed from the document cache. It evicts the least
 * recently used entry, but never one that is being read or written, since that would free nothing. Thread-safe.
 *
 * <p>A body is first compressed quickly, because a client is waiting. Then one background thread compresses it again,
 * the most requested first, and replaces its entry. Readers of the old entry keep that until they close.
 */
public final class ResponseCache implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ResponseCache.class);

    /** The estimated size of an entry's objects, apart from its body and key. */
    private static final int ENTRY_OVERHEAD_BYTES = 2048;

    /** A key holds parsed rules, which take at most this many bytes for each character of their text. */
    private static final long KEY_BYTES_PER_CHARACTER = 32;

    private record Key(Object content, ContentCoding coding) {}

    private static final class Entry {
        final Key key;
        final CachedBody body;
        final long overhead;
        long charge;
        long requests;

        /** Whether it has left the map, and so is freed when its last user is done. */
        boolean removed;

        /** The number of open readers, plus one while the body is being written or compressed again. */
        int users = 1;

        Entry(Key key, CachedBody body) {
            this.key = key;
            this.body = body;
            overhead = ENTRY_OVERHEAD_BYTES
                    + KEY_BYTES_PER_CHARACTER * key.toString().length();
        }
    }

    private final CompressorPool compressors;
    private final DocumentCache.SharedBudget sharedBudget;
    private final Map<Key, Entry> entries = new LinkedHashMap<>(16, 0.75f, true);
    private final Set<Entry> toRecompress = new LinkedHashSet<>();
    private final IdleWorker recompressor = new IdleWorker("pjs-recompress", this::recompressNext);
    private long charged;
    private long chargedInUse;
    private volatile boolean closed;

    public ResponseCache(CompressorPool compressors, DocumentCache.SharedBudget sharedBudget) {
        this.compressors = compressors;
        this.sharedBudget = sharedBudget;
        sharedBudget.onShrink(() -> evictFor(0));
    }

    /**
     * Opens a reader of the cached body, and starts writing that on a miss. Returns null if there is no room for it, or if
     * the client resumes and cannot join it.
     */
    public synchronized @Nullable CachedBodyReader open(CacheableContent content, ContentCoding coding) {
        if (content.isResumed() && !ResumedBeginning.supports(coding)) {
            return null;
        }
        Key key = new Key(content.key(), coding);
        Entry entry = entries.containsKey(key) ? entries.get(key) : create(key, content);
        if (entry == null) {
            return null;
        } else if (!content.isResumed()) {
            entry.requests++;
            retain(entry);
            return new CachedBodyReader(entry.body, () -> release(entry));
        }
        ResumedBeginning beginning = content.beginningFor(entry.body, coding);
        if (beginning == null) {
            return null;
        }
        retain(entry);
        return new ResumedBodyReader(entry.body, beginning, compressors, () -> release(entry));
    }

    @Override
    public synchronized void close() {
        closed = true;
        evictFor(0);
    }

    private @Nullable Entry create(Key key, CacheableContent content) {
        Entry entry = new Entry(key, new CachedBody());
        // The compressed size is not known yet, so reserve the uncompressed size.
        long maxBytes = entry.overhead + content.size();
        Compressor compressor =
                chargedInUse + maxBytes <= limit() ? compressors.open(key.coding, content.size()) : null;
        if (compressor == null) {
            return null;
        }
        evictFor(maxBytes);
        charge(entry, maxBytes);
        entries.put(key, entry);
        compressors.execute(
                new CachedBodyWriter(content, key.coding, compressor, entry.body, compressors, () -> onWritten(entry)));
        return entry;
    }

    /** Corrects the entry's charge to its real size, or removes the entry if writing it failed. */
    private synchronized void onWritten(Entry entry) {
        if (entry.body.size().isEmpty()) {
            entries.remove(entry.key);
            entry.removed = true;
        } else {
            charge(entry, entry.overhead + entry.body.footprint());
            if (entry.key.coding.gainsFromEffort()) {
                toRecompress.add(entry);
                recompressor.wake();
            }
        }
        release(entry);
    }

    /** Compresses one body again, if there is memory to spare. Returns whether there may be more to do. */
    private boolean recompressNext() {
        Entry entry;
        synchronized (this) {
            entry = toRecompress.stream()
                    .filter(waiting -> chargedInUse + 2 * waiting.charge <= limit())
                    .max(Comparator.comparingLong(waiting -> waiting.requests))
                    .orElse(null);
            if (entry == null || !compressors.hasMemoryToSpare()) {
                return !toRecompress.isEmpty() && !closed;
            }
            toRecompress.remove(entry);
            retain(entry);
            // Reserve room for the second copy.
            evictFor(entry.charge);
            charge(entry, 2 * entry.charge);
        }
        CachedBody smaller = null;
        try {
            smaller = Recompression.of(entry.body, entry.key.coding, () -> !closed && compressors.hasMemoryToSpare());
        } catch (IOException | RuntimeException | OutOfMemoryError failure) {
            LOG.warn("A cached response could not be compressed again, and stays as it is", failure);
        }
        onRecompressed(entry, smaller);
        return true;
    }

    private synchronized void onRecompressed(Entry old, @Nullable CachedBody smaller) {
        charge(old, old.charge / 2);
        if (smaller != null) {
            Entry entry = new Entry(old.key, smaller);
            charge(entry, entry.overhead + smaller.footprint());
            entries.put(old.key, entry);
            old.removed = true;
            release(entry);
        } else if (!compressors.hasMemoryToSpare()) {
            toRecompress.add(old);
        }
        release(old);
    }

    private void retain(Entry entry) {
        chargedInUse += entry.users++ == 0 ? entry.charge : 0;
    }

    private synchronized void release(Entry entry) {
        if (--entry.users == 0) {
            chargedInUse -= entry.charge;
            if (entry.removed) {
                free(entry);
            }
            evictFor(0);
        }
    }

    private synchronized void evictFor(long bytes) {
        for (Iterator<Entry> oldest = entries.values().iterator(); charged + bytes > limit() && oldest.hasNext(); ) {
            Entry entry = oldest.next();
            if (entry.users == 0) {
                oldest.remove();
                free(entry);
            }
        }
    }

    private void free(Entry entry) {
        toRecompress.remove(entry);
        entry.body.release();
        charge(entry, 0);
    }

    private void charge(Entry entry, long bytes) {
        charged += bytes - entry.charge;
        chargedInUse += entry.users > 0 ? bytes - entry.charge : 0;
        entry.charge = bytes;
        sharedBudget.use(charged);
    }

    private long limit() {
        return closed ? 0 : sharedBudget.limit();
    }
}
