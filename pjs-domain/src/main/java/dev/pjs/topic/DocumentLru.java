package dev.pjs.topic;

import dev.pjs.document.Document;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A cache within a byte budget, least recently used out first. A document that several entries hold counts once. */
final class DocumentLru {
    /** The estimated size of an entry's objects and key. */
    private static final int ENTRY_BYTES = 512;

    /** A value, the document that it keeps alive, and the bytes that it holds besides. */
    record Entry(Object value, @Nullable Document document, long bytes) {}

    private final Map<Object, Entry> entries = new LinkedHashMap<>(16, 0.75f, true);
    private final IdentityHashMap<Document, Integer> holders = new IdentityHashMap<>();
    private final Map<Object, CompletableFuture<Object>> computing = new ConcurrentHashMap<>();
    private long budget;
    private long bytes;

    synchronized @Nullable Object get(Object key) {
        Entry entry = entries.get(key);
        return entry == null ? null : entry.value;
    }

    /** Returns false, and changes nothing, if the entry alone is over the budget. */
    synchronized boolean put(Object key, Entry entry) {
        if (ENTRY_BYTES + entry.bytes + (entry.document == null ? 0 : entry.document.footprint()) > budget) {
            return false;
        }
        count(entry, 1);
        Entry replaced = entries.put(key, entry);
        if (replaced != null) {
            count(replaced, -1);
        }
        evict();
        return true;
    }

    /** The cached value, or else a new one. Concurrent misses on a key wait for one computation. */
    Object computeIfAbsent(Object key, Supplier<Entry> compute) {
        CompletableFuture<Object> own = new CompletableFuture<>();
        CompletableFuture<Object> running = computing.putIfAbsent(key, own);
        if (running != null) {
            return await(running);
        }
        try {
            Object value = get(key);
            if (value == null) {
                Entry entry = compute.get();
                put(key, entry);
                value = entry.value;
            }
            own.complete(value);
            return value;
        } catch (RuntimeException | Error failure) {
            own.completeExceptionally(failure);
            throw failure;
        } finally {
            computing.remove(key);
        }
    }

    synchronized void resize(long newBudget) {
        budget = newBudget;
        evict();
    }

    synchronized long bytes() {
        return bytes;
    }

    private static Object await(CompletableFuture<Object> running) {
        try {
            return running.join();
        } catch (CompletionException failed) {
            throw failed.getCause() instanceof RuntimeException cause ? cause : failed;
        }
    }

    private void evict() {
        for (Iterator<Entry> oldest = entries.values().iterator(); bytes > budget; oldest.remove()) {
            count(oldest.next(), -1);
        }
    }

    /** Adds an entry to the total ({@code sign} 1), or takes it out (-1). */
    private void count(Entry entry, int sign) {
        bytes += sign * (ENTRY_BYTES + entry.bytes);
        if (entry.document != null) {
            int before = holders.getOrDefault(entry.document, 0);
            int after = before + sign;
            holders.compute(entry.document, (document, previous) -> after == 0 ? null : after);
            bytes += before == 0 || after == 0 ? sign * entry.document.footprint() : 0;
        }
    }
}
