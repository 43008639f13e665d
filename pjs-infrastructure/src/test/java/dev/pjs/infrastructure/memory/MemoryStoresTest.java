package dev.pjs.infrastructure.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.session.PostedStore.Posted;
import dev.pjs.application.session.Subscription;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Document;
import dev.pjs.frame.Plan;
import dev.pjs.session.SessionEvent.SessionCreated;
import dev.pjs.session.SessionId;
import dev.pjs.session.StreamId;
import dev.pjs.session.StreamSession;
import dev.pjs.testing.TestClock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MemoryStoresTest {
    private static final Duration MINUTE = Duration.ofMinutes(1);

    private final Settings settings =
            Settings.DEFAULTS.with(Setting.DOCUMENT_MEMORY, "350KB").with(Setting.SESSION_MEMORY, "3KB");
    private final TestClock clock = new TestClock();
    private final MemoryDocumentCache cache = new MemoryDocumentCache(settings);
    private final MemoryPostedStore posted = new MemoryPostedStore(settings, clock, cache);
    private final MemorySessionStore sessions = new MemorySessionStore(settings, clock);

    private static Document hundredKilobytes() {
        return Document.of('"' + "x".repeat(100_000) + '"');
    }

    private StreamId post() {
        StreamId id = StreamId.random();
        posted.put(
                id,
                new Posted(hundredKilobytes(), StreamOptions.NONE),
                clock.instant().plus(MINUTE));
        return id;
    }

    private SessionId createSession() {
        SessionCreated creation = StreamSession.create(1, MINUTE, "", clock);
        sessions.create(creation);
        return creation.sessionId();
    }

    private boolean end(SessionId id, long version) {
        return sessions.append(
                id, version, sessions.load(id).orElseThrow().session().end(clock));
    }

    @Test
    void onlyAStreamThatHasBeenReadIsEvicted() {
        List<StreamId> ids = List.of(post(), post(), post());
        assertThatThrownBy(this::post)
                .hasMessageContaining("nobody has read")
                .hasMessageContaining("350000 (document_memory)");

        posted.markRead(ids.get(1));
        post();

        assertThat(ids.stream().map(id -> posted.get(id).isPresent())).containsExactly(true, false, true);
    }

    @Test
    void expiredStreamsMakeRoom() {
        List<StreamId> ids = List.of(post(), post(), post());

        clock.advance(MINUTE);

        assertThat(posted.get(post())).isPresent();
        assertThat(posted.get(ids.get(0))).isEmpty();
    }

    @Test
    void theCacheKeepsToWhatPostedStreamsLeave() {
        for (int version = 0; version < 10; version++) {
            cache.document(version, MemoryStoresTest::hundredKilobytes);
        }
        assertThat(cache.bytes()).isBetween(300_000L, 350_000L);

        post();
        post();

        assertThat(cache.bytes()).isBetween(100_000L, 150_000L);
    }

    @Test
    void readersThatMissTogetherShareOnePlanAndOneDocument() {
        AtomicInteger reads = new AtomicInteger();
        List<Plan> plans = IntStream.range(0, 32)
                .parallel()
                .mapToObj(reader -> cache.plan(
                        "v1",
                        () -> Document.of("[" + reads.incrementAndGet() + "]"),
                        reader % 2,
                        StreamOptions.NONE::plan))
                .distinct()
                .toList();

        assertThat(plans).hasSize(2);
        assertThat(reads).hasValue(1);
    }

    @Test
    void ofConcurrentAppendsToOneVersionExactlyOneWins() {
        SessionId id = createSession();
        var error = sessions.load(id).orElseThrow().session().recordError("code", "message", clock);

        assertThat(IntStream.range(0, 64)
                        .parallel()
                        .filter(i -> sessions.append(id, 1, error))
                        .count())
                .isOne();
        assertThat(sessions.load(id).orElseThrow().events()).hasSize(2);
    }

    @Test
    void aWatcherHearsOfAppendsUntilItLeaves() {
        SessionId id = createSession();
        AtomicInteger heard = new AtomicInteger();
        Subscription watch = sessions.watch(id, heard::incrementAndGet);

        sessions.append(id, 1, sessions.load(id).orElseThrow().session().recordError("code", "message", clock));
        watch.close();
        end(id, 2);

        assertThat(heard).hasValue(1);
    }

    @Test
    void aFullStoreRefusesNewSessionsButLetsOldOnesEndAndForgetsThem() {
        SessionId first = createSession();
        createSession();
        createSession();
        assertThatThrownBy(this::createSession).hasMessageContaining("(session_memory)");

        assertThat(end(first, 1)).isTrue();
        createSession();

        assertThat(sessions.load(first)).isEmpty();
        assertThat(List.of(sessions.countLive(), sessions.countCreated())).containsExactly(3L, 4L);
    }

    @Test
    void anExpiredSessionIsOverdueThenRememberedThenGone() {
        SessionId id = createSession();
        clock.advance(MINUTE);
        assertThat(sessions.overdue()).containsExactly(id);
        assertThat(sessions.countLive()).isZero();

        end(id, 1);
        assertThat(sessions.overdue()).isEmpty();
        assertThat(sessions.load(id)).isPresent();

        clock.advance(MemorySessionStore.REMEMBERED_AFTER_END);
        assertThat(sessions.load(id)).isEmpty();
    }
}
