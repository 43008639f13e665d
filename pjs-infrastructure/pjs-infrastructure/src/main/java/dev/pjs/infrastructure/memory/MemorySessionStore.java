package dev.pjs.infrastructure.memory;

import dev.pjs.application.request.Problem;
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
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * Stores sessions within {@code session_memory}. When that is full, ended sessions are evicted early. After that, new
 * sessions and events are rejected, except events that end a stream or a session. One lock guards all state; nothing
 * slow runs under it.
 */
@Singleton
final class MemorySessionStore implements SessionStore {
    private final Settings settings;
    private final Clock clock;
    private final Map<SessionId, SessionHistory> histories = new HashMap<>();
    private final Map<SessionId, Set<Runnable>> watchers = new HashMap<>();
    private final NavigableSet<SessionCreated> liveByExpiry =
            new TreeSet<>(Comparator.comparing(SessionCreated::expiresAt)
                    .thenComparing(creation -> creation.sessionId().value()));

    /** When to evict each ended session, soonest first. */
    private final Map<SessionId, Instant> ended = new LinkedHashMap<>();

    private long bytes;
    private long created;

    @Inject
    MemorySessionStore(Settings settings, Clock clock) {
        this.settings = settings;
        this.clock = clock;
    }

    @Override
    public synchronized void create(SessionCreated creation) {
        SessionHistory history = SessionHistory.of(creation);
        makeRoom(weigh(history));
        bytes += weigh(history);
        histories.put(creation.sessionId(), history);
        liveByExpiry.add(creation);
        created++;
    }

    @Override
    public Optional<StreamSession> load(SessionId id) {
        return history(id).map(SessionHistory::session);
    }

    @Override
    public synchronized Optional<SessionHistory> history(SessionId id) {
        evictEnded(0);
        return Optional.ofNullable(histories.get(id));
    }

    @Override
    public boolean append(StreamSession expected, List<SessionEvent> events) {
        SessionId id = expected.id();
        List<Runnable> waiting;
        synchronized (this) {
            SessionHistory before = histories.get(id);
            if (before == null || before.session().version() != expected.version()) {
                return false;
            }
            SessionHistory after = before.append(events);
            long growth = weigh(after) - weigh(before);
            if (events.stream().noneMatch(MemorySessionStore::endsStreamOrSession)) {
                makeRoom(growth);
            }
            bytes += growth;
            histories.put(id, after);
            if (after.session().hasEnded()) {
                liveByExpiry.remove(after.session().creation());
                ended.put(id, clock.instant().plus(REMEMBERED_AFTER_END));
            }
            waiting = List.copyOf(watchers.getOrDefault(id, Set.of()));
        }
        waiting.forEach(Runnable::run);
        return true;
    }

    @Override
    public synchronized Subscription watch(SessionId id, Runnable onChange) {
        watchers.computeIfAbsent(id, none -> new HashSet<>()).add(onChange);
        return () -> unwatch(id, onChange);
    }

    @Override
    public synchronized List<SessionId> overdue() {
        evictEnded(0);
        Instant now = clock.instant();
        return liveByExpiry.stream()
                .takeWhile(creation -> !now.isBefore(creation.expiresAt()))
                .map(SessionCreated::sessionId)
                .toList();
    }

    @Override
    public synchronized long countLive() {
        return (long) liveByExpiry.size() - overdue().size();
    }

    @Override
    public synchronized long countCreated() {
        return created;
    }

    private synchronized void unwatch(SessionId id, Runnable onChange) {
        watchers.computeIfPresent(id, (same, set) -> set.remove(onChange) && set.isEmpty() ? null : set);
    }

    private void makeRoom(long growth) {
        evictEnded(growth);
        if (growth > 0 && wouldExceedLimit(growth)) {
            throw Problem.unavailable(settings.refusal(Setting.SESSION_MEMORY, "the sessions take too many bytes"));
        }
    }

    private void evictEnded(long wanted) {
        for (var oldest = ended.entrySet().iterator(); oldest.hasNext(); oldest.remove()) {
            Map.Entry<SessionId, Instant> entry = oldest.next();
            if (clock.instant().isBefore(entry.getValue()) && !(wanted > 0 && wouldExceedLimit(wanted))) {
                return;
            }
            bytes -= weigh(Objects.requireNonNull(histories.remove(entry.getKey())));
        }
    }

    private boolean wouldExceedLimit(long wanted) {
        return bytes + wanted > settings.get(Setting.SESSION_MEMORY);
    }

    private static boolean endsStreamOrSession(SessionEvent event) {
        return event instanceof SessionEvent.StreamCompleted
                || event instanceof SessionEvent.StreamCancelled
                || event instanceof SessionEvent.SessionEnded;
    }

    /** A generous estimate: texts in events are short. */
    private static long weigh(SessionHistory history) {
        return 512
                + 384L * history.events().size()
                + 160L * history.session().streams().size();
    }
}
