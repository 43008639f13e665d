package dev.pjs.infrastructure.memory;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.pjs.application.document.DocumentCache;
import dev.pjs.application.document.SchemaCheck;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Document;
import dev.pjs.frame.Plan;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Caches documents, plans and schema results in the part of {@code document_memory} that posted documents do not use.
 * Up to half of that part can be lent to another cache through {@link DocumentCache.SharedBudget}.
 */
@Singleton
final class MemoryDocumentCache implements DocumentCache, DocumentCache.SharedBudget {
    /** The estimated size of an entry's objects, apart from their arrays. */
    private static final int ENTRY_OVERHEAD_BYTES = 2048;

    /** A key holds parsed rules, which take at most this many bytes for each character of their text. */
    private static final long KEY_BYTES_PER_CHAR = 32;

    private record PlanKey(Object version, Object options) {}

    private record SchemaCheckKey(Object version) {}

    private final long budget;

    /**
     * Strong references, bounded by weight. A plan keeps its document alive, so it weighs as much as both. That
     * overcounts a shared document, but never undercounts.
     */
    private final Cache<Object, Object> retained;

    /**
     * Weak references to everything still in use, so that readers share even a document that is too large to retain.
     */
    private final Cache<Object, Document> documents =
            Caffeine.newBuilder().weakValues().build();

    private final Cache<PlanKey, Plan> plans =
            Caffeine.newBuilder().weakValues().build();

    private final Cache<SchemaCheckKey, SchemaCheck> schemaChecks =
            Caffeine.newBuilder().weakValues().build();

    private volatile long postedBytes;
    private volatile double share = 1;
    private volatile Runnable onShrink = () -> {};
    private long lentBytes;

    @Inject
    MemoryDocumentCache(Settings settings) {
        budget = settings.get(Setting.DOCUMENT_MEMORY);
        retained = Caffeine.newBuilder()
                .maximumWeight(budget)
                .weigher(MemoryDocumentCache::weigh)
                .executor(Runnable::run)
                .build();
    }

    @Override
    public Document document(Object version, Supplier<Document> read) {
        return retain(version, documents.get(version, missing -> read.get()));
    }

    @Override
    public Plan plan(Object version, Supplier<Document> read, Object options, Function<Document, Plan> planner) {
        PlanKey key = new PlanKey(version, options);
        return retain(key, plans.get(key, missing -> planner.apply(documents.get(version, unread -> read.get()))));
    }

    @Override
    public SchemaCheck schemaCheck(Object version, Supplier<SchemaCheck> validate) {
        SchemaCheckKey key = new SchemaCheckKey(version);
        return retain(key, schemaChecks.get(key, missing -> validate.get()));
    }

    @Override
    public SharedBudget sharedBudget() {
        return this;
    }

    @Override
    public long limit() {
        return available() / 2;
    }

    @Override
    public synchronized void use(long bytes) {
        lentBytes = bytes;
        resize();
    }

    @Override
    public void onShrink(Runnable callback) {
        onShrink = callback;
    }

    /** Shrinks or grows the cache so that this many bytes are left for posted documents. */
    void setPostedBytes(long bytes) {
        postedBytes = bytes;
        onShrink.run();
        resize();
    }

    /** Under memory pressure only the cache shrinks. Posted documents cannot be recomputed, so they stay. */
    @Inject
    void shrinkUnderPressure(ResourceGuard guard) {
        guard.registerCache(part -> {
            share = part;
            onShrink.run();
            resize();
        });
    }

    private long available() {
        return (long) (share * Math.max(0, budget - postedBytes));
    }

    private synchronized void resize() {
        retained.policy().eviction().orElseThrow().setMaximum(Math.max(0, available() - lentBytes));
    }

    /** Removes a plan that will not be requested again. */
    void invalidatePlan(Object version, Object options) {
        retained.invalidate(new PlanKey(version, options));
    }

    long bytes() {
        retained.cleanUp();
        return retained.policy().eviction().orElseThrow().weightedSize().orElseThrow();
    }

    private <T> T retain(Object key, T value) {
        Object unused = retained.get(key, absent -> value);
        return value;
    }

    static long weighKey(Object key) {
        return KEY_BYTES_PER_CHAR * key.toString().length();
    }

    private static int weigh(Object key, Object value) {
        long bytes = value instanceof Plan plan
                ? plan.footprint() + plan.document().footprint() + weighKey(key)
                : value instanceof SchemaCheck schemaCheck ? schemaCheck.footprint() : ((Document) value).footprint();
        return (int) Math.min(Integer.MAX_VALUE, bytes + ENTRY_OVERHEAD_BYTES);
    }
}
