package dev.pjs.infrastructure.memory;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.pjs.application.document.DocumentCache;
import dev.pjs.application.document.Verdict;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Document;
import dev.pjs.frame.Plan;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.function.Function;
import java.util.function.Supplier;

/** Keeps documents and plans in what the posted streams leave of {@code document_memory}, and lends up to half of that. */
@Singleton
final class MemoryDocumentCache implements DocumentCache, DocumentCache.Loan {
    /** For the objects around the arrays. */
    private static final int OVERHEAD = 2048;

    /** A key holds parsed rules, which take at most this many bytes for each character of their text. */
    private static final long KEY_BYTES_A_CHARACTER = 32;

    private record PlanKey(Object version, Object options) {}

    private record VerdictKey(Object version) {}

    private final long budget;

    /** A plan keeps its document alive, so it weighs as much as both. That overcounts a shared one, but never undercounts. */
    private final Cache<Object, Object> kept;

    /** All that anything still uses, so that readers share even a document that is too large to keep. */
    private final Cache<Object, Document> documents =
            Caffeine.newBuilder().weakValues().build();

    private final Cache<PlanKey, Plan> plans =
            Caffeine.newBuilder().weakValues().build();

    private final Cache<VerdictKey, Verdict> verdicts =
            Caffeine.newBuilder().weakValues().build();

    private volatile long posted;
    private volatile double share = 1;
    private volatile Runnable onShrink = () -> {};
    private long lent;

    @Inject
    MemoryDocumentCache(Settings settings) {
        budget = settings.get(Setting.DOCUMENT_MEMORY);
        kept = Caffeine.newBuilder()
                .maximumWeight(budget)
                .weigher(MemoryDocumentCache::weigh)
                .executor(Runnable::run)
                .build();
    }

    @Override
    public Document document(Object version, Supplier<Document> read) {
        return keep(version, documents.get(version, missing -> read.get()));
    }

    @Override
    public Plan plan(Object version, Supplier<Document> read, Object options, Function<Document, Plan> planner) {
        PlanKey key = new PlanKey(version, options);
        return keep(key, plans.get(key, missing -> planner.apply(documents.get(version, unread -> read.get()))));
    }

    @Override
    public Verdict verdict(Object version, Supplier<Verdict> judge) {
        VerdictKey key = new VerdictKey(version);
        return keep(key, verdicts.get(key, missing -> judge.get()));
    }

    @Override
    public Loan loan() {
        return this;
    }

    @Override
    public long limit() {
        return available() / 2;
    }

    @Override
    public synchronized void use(long bytes) {
        lent = bytes;
        resize();
    }

    @Override
    public void onShrink(Runnable callback) {
        onShrink = callback;
    }

    /** Makes room for this many bytes of posted documents. */
    void leave(long bytes) {
        posted = bytes;
        onShrink.run();
        resize();
    }

    /** Only the cache gives way to a shortage. Posted documents are data, and stay. */
    @Inject
    void giveWayTo(ResourceGuard guard) {
        guard.govern(part -> {
            share = part;
            onShrink.run();
            resize();
        });
    }

    private long available() {
        return (long) (share * Math.max(0, budget - posted));
    }

    private synchronized void resize() {
        kept.policy().eviction().orElseThrow().setMaximum(Math.max(0, available() - lent));
    }

    /** Lets go of a plan that nobody will ask for again. */
    void forget(Object version, Object options) {
        kept.invalidate(new PlanKey(version, options));
    }

    long bytes() {
        kept.cleanUp();
        return kept.policy().eviction().orElseThrow().weightedSize().orElseThrow();
    }

    private <T> T keep(Object key, T value) {
        Object unused = kept.get(key, absent -> value);
        return value;
    }

    static long weighKey(Object key) {
        return KEY_BYTES_A_CHARACTER * key.toString().length();
    }

    private static int weigh(Object key, Object value) {
        long bytes = value instanceof Plan plan
                ? plan.footprint() + plan.document().footprint() + weighKey(key)
                : value instanceof Verdict verdict ? verdict.footprint() : ((Document) value).footprint();
        return (int) Math.min(Integer.MAX_VALUE, bytes + OVERHEAD);
    }
}
