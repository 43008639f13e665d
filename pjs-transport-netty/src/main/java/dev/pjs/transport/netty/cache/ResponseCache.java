package dev.pjs.transport.netty.cache;

import dev.pjs.application.document.DocumentCache;
import dev.pjs.transport.netty.compression.Compressor;
import dev.pjs.transport.netty.compression.CompressorPool;
import dev.pjs.transport.netty.compression.ContentCoding;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Caches response bodies by content and coding, in memory borrowed from the document cache. It evicts the least
 * recently used entry, but never one that is being read or written, since that would free nothing. Thread-safe.
 */
public final class ResponseCache implements AutoCloseable {
    /** The estimated size of an entry's objects, apart from its body and key. */
    private static final int ENTRY_OVERHEAD_BYTES = 2048;

    /** A key holds parsed rules, which take at most this many bytes for each character of their text. */
    private static final long KEY_BYTES_PER_CHARACTER = 32;

    private record Key(Object content, ContentCoding coding) {}

    private static final class Entry {
        final CachedBody body = new CachedBody();
        final long overhead;
        long charge;

        /** The number of open readers, plus one while the body is being written. */
        int users = 1;

        Entry(Key key) {
            overhead = ENTRY_OVERHEAD_BYTES
                    + KEY_BYTES_PER_CHARACTER * key.toString().length();
        }
    }

    private final CompressorPool compressors;
    private final DocumentCache.SharedBudget sharedBudget;
    private final Map<Key, Entry> entries = new LinkedHashMap<>(16, 0.75f, true);
    private long charged;
    private long chargedInUse;
    private boolean closed;

    public ResponseCache(CompressorPool compressors, DocumentCache.SharedBudget sharedBudget) {
        this.compressors = compressors;
        this.sharedBudget = sharedBudget;
        sharedBudget.onShrink(() -> evictFor(0));
    }

    /**
     * Opens a reader of the cached body, and starts writing that on a miss. Returns null if there is no room for it.
     */
    public synchronized @Nullable CachedBodyReader open(CacheableContent content, ContentCoding coding) {
        Key key = new Key(content.key(), coding);
        Entry entry = entries.containsKey(key) ? entries.get(key) : create(key, content);
        if (entry == null) {
            return null;
        }
        chargedInUse += entry.users++ == 0 ? entry.charge : 0;
        return new CachedBodyReader(entry.body, () -> release(entry));
    }

    @Override
    public synchronized void close() {
        closed = true;
        evictFor(0);
    }

    private @Nullable Entry create(Key key, CacheableContent content) {
        Entry entry = new Entry(key);
        // The compressed size is not known yet, so reserve the uncompressed size.
        long maxBytes = entry.overhead + content.size();
        Compressor compressor = chargedInUse + maxBytes <= limit() ? compressors.open(key.coding) : null;
        if (compressor == null) {
            return null;
        }
        evictFor(maxBytes);
        charge(entry, maxBytes);
        entries.put(key, entry);
        compressors.execute(
                new CachedBodyWriter(content, compressor, entry.body, compressors, () -> onWritten(key, entry)));
        return entry;
    }

    /** Corrects the entry's charge to its real size, or removes the entry if writing it failed. */
    private synchronized void onWritten(Key key, Entry entry) {
        entry.body.size().ifPresentOrElse(size -> charge(entry, entry.overhead + size), () -> entries.remove(key));
        release(entry);
    }

    private synchronized void release(Entry entry) {
        if (--entry.users == 0) {
            chargedInUse -= entry.charge;
            if (entry.body.size().isEmpty()) {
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
