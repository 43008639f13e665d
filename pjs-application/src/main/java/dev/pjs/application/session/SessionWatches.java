package dev.pjs.application.session;

import dev.pjs.application.request.Problem;
import dev.pjs.application.session.SessionQueries.GetLiveSession;
import dev.pjs.session.SessionId;
import dev.pjs.session.StreamSession;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** One {@link SessionWatch} for each session that has readers on this node. No method blocks. */
@Singleton
final class SessionWatches {
    private record Entry(SessionWatch watch, Subscription changes) {}

    private final SessionStore store;
    private final SessionQueryHandler queries;
    private final Clock clock;
    private final Executor executor;
    private final Map<SessionId, Entry> entries = new ConcurrentHashMap<>();

    @Inject
    SessionWatches(SessionStore store, SessionQueryHandler queries, Clock clock, Executor executor) {
        this.store = store;
        this.queries = queries;
        this.clock = clock;
        this.executor = executor;
    }

    /**
     * Calls {@code onState} with this state or a later one, then after each change, until the subscription is closed.
     */
    Subscription add(StreamSession from, Consumer<StreamSession> onState, Consumer<Problem> onFailure) {
        SessionId id = from.id();
        SessionWatch.Reader reader = new SessionWatch.Reader(onState, onFailure);
        Entry joined = entries.compute(id, (same, present) -> {
            Entry entry = present != null ? present : begin(id, from.creation().expiresAt());
            entry.watch.readers.add(reader);
            return entry;
        });
        joined.watch.changed();
        return () -> entries.computeIfPresent(id, (same, entry) -> {
            entry.watch.readers.remove(reader);
            if (!entry.watch.readers.isEmpty()) {
                return entry;
            }
            entry.changes.close();
            return null;
        });
    }

    /** Retries the reloads that were deferred because the store or the executor was unavailable. */
    void retryDeferred() {
        entries.values().forEach(entry -> entry.watch.retryDeferred());
    }

    private Entry begin(SessionId id, Instant expiresAt) {
        SessionWatch watch = new SessionWatch(
                () -> queries.handle(new GetLiveSession(id)),
                () -> clock.instant().isBefore(expiresAt),
                executor);
        return new Entry(watch, store.watch(id, watch::changed));
    }
}
