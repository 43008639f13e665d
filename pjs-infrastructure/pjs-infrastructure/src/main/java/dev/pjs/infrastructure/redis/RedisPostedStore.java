package dev.pjs.infrastructure.redis;

import dev.pjs.application.request.Problem;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.session.PostStream;
import dev.pjs.application.session.PostedStore;
import dev.pjs.application.session.SessionStore;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Document;
import dev.pjs.infrastructure.redis.StoredDocuments.Header;
import dev.pjs.session.StreamId;
import dev.pjs.session.StreamSession.StreamState;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * Stores posted documents within {@code redis.document_memory}. In the {@link SharedQuota} an unread document is held,
 * and one that has been read is spare, which means that it may be evicted.
 *
 * <p>Every minute an audit compares each held document with its session. That frees what a node left behind when it
 * died in the middle of a post, or lost its connection just after a stream was read or cancelled.
 */
@Singleton
final class RedisPostedStore implements PostedStore {
    static final Duration AUDIT_INTERVAL = Duration.ofMinutes(1);

    private static final int ENTRY_OVERHEAD_BYTES = 512;

    private final StoredDocuments documents;
    private final SessionStore sessions;
    private final Settings settings;
    private final Clock clock;
    private final SharedQuota quota;

    @Inject
    RedisPostedStore(
            RedisConnection redis,
            RedisKeys keys,
            SessionStore sessions,
            ResourceGuard guard,
            Settings settings,
            Clock clock) {
        this.documents = new StoredDocuments(redis, keys, guard, clock);
        this.sessions = sessions;
        this.settings = settings;
        this.clock = clock;
        this.quota = new SharedQuota(
                redis,
                keys,
                "documents",
                settings.get(Setting.REDIS_DOCUMENT_MEMORY),
                id -> documents.delete(new StreamId(id)));
        redis.onOutOfMemory(quota::evictSpare);
        redis.repeat(() -> bestEffort(this::audit), Duration.ofSeconds(1));
    }

    @Override
    public void put(StreamId id, PostStream posted, Instant expiresAt) {
        long weight = (long) posted.document().size() + StoredDocuments.optionsOf(posted).length + ENTRY_OVERHEAD_BYTES;
        if (weight > settings.get(Setting.REDIS_DOCUMENT_MEMORY)) {
            throw new Problem(413, "too_large", refusal("the document is larger than the store"));
        }
        if (!quota.admit(id, weight, nextAudit(expiresAt))) {
            audit();
            if (!quota.admit(id, weight, nextAudit(expiresAt))) {
                throw Problem.unavailable(refusal("the store is full of streams that nobody has read"));
            }
        }
        try {
            documents.write(id, posted, expiresAt);
        } catch (RuntimeException failure) {
            remove(id);
            throw failure;
        }
    }

    @Override
    public Optional<StreamOptions> defaults(StreamId id) {
        return documents.options(id);
    }

    @Override
    public Optional<Document> document(StreamId id) {
        return documents.read(id);
    }

    @Override
    public void markRead(StreamId id) {
        bestEffort(() -> documents.header(id).ifPresent(header -> quota.release(id, header.expiresAt())));
    }

    @Override
    public void remove(StreamId id) {
        bestEffort(() -> quota.drop(id));
    }

    private void audit() {
        for (String due : quota.due(clock.instant())) {
            if (!bestEffort(() -> reconcile(new StreamId(due)))) {
                quota.postpone(due, clock.instant().plus(AUDIT_INTERVAL));
            }
        }
    }

    private void reconcile(StreamId id) {
        Optional<Header> header = documents.header(id);
        StreamState state = header.flatMap(known -> sessions.load(known.session()))
                .filter(session -> !session.hasEnded())
                .flatMap(session -> session.streams().stream()
                        .filter(stream -> stream.id().equals(id))
                        .findAny())
                .map(stream -> stream.state())
                .orElse(StreamState.CANCELLED);
        switch (state) {
            case OPEN -> quota.postpone(id, nextAudit(header.orElseThrow().expiresAt()));
            case COMPLETED -> quota.release(id, header.orElseThrow().expiresAt());
            case CANCELLED -> quota.drop(id);
        }
    }

    private Instant nextAudit(Instant expiresAt) {
        return Collections.min(List.of(expiresAt, clock.instant().plus(AUDIT_INTERVAL)));
    }

    private String refusal(String description) {
        return settings.refusal(Setting.REDIS_DOCUMENT_MEMORY, description);
    }

    /**
     * Runs a cleanup step that must not fail a request, and returns whether it succeeded. A later audit makes up for a
     * failure.
     */
    private static boolean bestEffort(Runnable step) {
        try {
            step.run();
            return true;
        } catch (RuntimeException failure) {
            // Logs the failure if it is an unexpected one.
            Problem unused = Problem.of(failure);
            return false;
        }
    }
}
