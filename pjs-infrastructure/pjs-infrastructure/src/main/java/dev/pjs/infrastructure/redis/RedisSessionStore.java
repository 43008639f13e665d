package dev.pjs.infrastructure.redis;

import dev.pjs.application.request.Problem;
import dev.pjs.application.session.EventJson;
import dev.pjs.application.session.SessionStore;
import dev.pjs.application.session.Subscription;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.session.SessionEvent;
import dev.pjs.session.SessionEvent.SessionCreated;
import dev.pjs.session.SessionHistory;
import dev.pjs.session.SessionId;
import dev.pjs.session.StreamSession;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/**
 * Stores up to {@code redis.max_sessions} sessions. In the {@link SharedQuota} a live session is held until it expires,
 * and an ended one is spare, which means that it may be evicted. The keys have a time to live, so Redis removes a
 * session even if no node is left to end it.
 */
@Singleton
final class RedisSessionStore implements SessionStore {
    private static final LuaScript APPEND = new LuaScript("append");
    private static final LuaScript HISTORY = new LuaScript("history");
    private static final String DESCRIPTION = "the session";

    private final RedisConnection redis;
    private final RedisKeys keys;
    private final ChangeSubscriber changes;
    private final Settings settings;
    private final Clock clock;
    private final SharedQuota quota;
    private final AtomicLong live = new AtomicLong();
    private final AtomicLong created = new AtomicLong();

    @Inject
    RedisSessionStore(RedisConnection redis, RedisKeys keys, ChangeSubscriber changes, Settings settings, Clock clock) {
        this.redis = redis;
        this.keys = keys;
        this.changes = changes;
        this.settings = settings;
        this.clock = clock;
        this.quota = new SharedQuota(
                redis,
                keys,
                "sessions",
                settings.get(Setting.REDIS_MAX_SESSIONS),
                id -> redis.call(commands -> commands.del(keys.session(new SessionId(id)))));
    }

    @Override
    public void create(SessionCreated creation) {
        if (!quota.admit(creation.sessionId(), 1, creation.expiresAt())) {
            throw Problem.unavailable(settings.refusal(Setting.REDIS_MAX_SESSIONS, "there are too many sessions"));
        } else if (!write(0, StreamSession.of(creation), List.of(creation))) {
            throw new IllegalStateException("a session with this id exists already");
        }
    }

    @Override
    public Optional<StreamSession> load(SessionId id) {
        return StoredHash.read(redis, keys.session(id)[0], DESCRIPTION, "version", "state")
                .map(fields -> SessionJson.readSession(fields.number("version"), fields.text("state")));
    }

    @Override
    public Optional<SessionHistory> history(SessionId id) {
        List<String> stored = HISTORY.run(redis, keys.session(id), List.of(StoredHash.FORMAT));
        if (stored.isEmpty()) {
            return Optional.empty();
        }
        StoredHash.checkFormat(DESCRIPTION, stored.get(0));
        return Optional.of(SessionHistory.restore(
                SessionJson.readSession(Long.parseLong(stored.get(1)), stored.get(2)),
                stored.stream().skip(3).map(SessionJson::readEvent).toList()));
    }

    @Override
    public boolean append(StreamSession expected, List<SessionEvent> events) {
        StreamSession after = expected.apply(events);
        boolean appended = write(expected.version(), after, events);
        if (appended && after.hasEnded()) {
            try {
                release(after.id());
            } catch (Problem unavailable) {
                // The session has still ended. Its quota entry is corrected when it is due.
            }
        }
        return appended;
    }

    @Override
    public Subscription watch(SessionId id, Runnable onChange) {
        return changes.watch(id, onChange);
    }

    @Override
    public List<SessionId> overdue() {
        return quota.due(clock.instant()).stream()
                .map(SessionId::new)
                .filter(this::reconcileAndCheckOverdue)
                .toList();
    }

    @Override
    public long countLive() {
        return count(live, () -> quota.countNotDue(clock.instant()));
    }

    @Override
    public long countCreated() {
        return count(created, quota::countAdmitted);
    }

    @Override
    public boolean isAvailable() {
        return redis.isAvailable();
    }

    @Override
    public void close() {
        redis.close();
    }

    private boolean write(long expectedVersion, StreamSession after, List<SessionEvent> events) {
        Instant now = clock.instant();
        Instant end = after.hasEnded() ? now : after.creation().expiresAt();
        long toLive = Duration.between(now, end).plus(REMEMBERED_AFTER_END).toMillis();
        List<Object> arguments = new ArrayList<>(List.of(
                StoredHash.FORMAT,
                expectedVersion,
                after.version(),
                SessionJson.write(after),
                Math.max(toLive, REMEMBERED_AFTER_END.toMillis()),
                SessionHistory.EVENTS_KEPT,
                keys.changes(),
                after.id()));
        events.forEach(event -> arguments.add(EventJson.of(event)));
        return APPEND.run(redis, keys.session(after.id()), arguments).equals(List.of("ok"));
    }

    /**
     * Corrects the quota entry of a session that has ended or is gone. Returns whether the session has expired and has
     * yet to be ended.
     */
    private boolean reconcileAndCheckOverdue(SessionId id) {
        Optional<StreamSession> session;
        try {
            session = load(id);
        } catch (RuntimeException unreadable) {
            // It is left to a node that can read it, or to expire, and must not hold up the others.
            return false;
        }
        if (session.isEmpty()) {
            quota.drop(id);
        } else if (session.get().hasEnded()) {
            release(id);
        } else if (session.get().state(clock) == StreamSession.State.EXPIRED) {
            return true;
        } else {
            // A quota that has been repaired makes an entry due at once.
            quota.postpone(id, session.get().creation().expiresAt());
        }
        return false;
    }

    private void release(SessionId id) {
        quota.release(id, clock.instant().plus(REMEMBERED_AFTER_END));
    }

    private static long count(AtomicLong last, LongSupplier fresh) {
        try {
            last.set(fresh.getAsLong());
        } catch (Problem unavailable) {
            // While Redis is unavailable, metrics report the last known count.
        }
        return last.get();
    }
}
