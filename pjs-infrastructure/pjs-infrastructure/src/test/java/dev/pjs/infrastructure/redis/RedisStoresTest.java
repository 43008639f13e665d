package dev.pjs.infrastructure.redis;

import static dev.pjs.application.session.SessionStore.REMEMBERED_AFTER_END;
import static dev.pjs.testing.RedisServer.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.application.request.Problem;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.session.PostStream;
import dev.pjs.application.settings.Setting;
import dev.pjs.session.SessionId;
import dev.pjs.session.StreamId;
import dev.pjs.session.StreamSession;
import dev.pjs.testing.RedisServer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The contract on a single server, and what only a store in Redis has to do. */
class RedisStoresTest extends RedisContract {
    private static RedisServer redis;

    @BeforeAll
    static void startRedis(@TempDir Path folder) throws IOException {
        redis = new RedisServer(folder);
    }

    @AfterAll
    static void stopRedis() {
        if (redis != null) {
            redis.close();
        }
    }

    @Override
    String url() {
        return redis.url();
    }

    private String key(Object tag, String part) {
        return prefix + ":{" + tag + "}:" + part;
    }

    private long secondsToLive(Object tag, String part) {
        return Long.parseLong(redis.cli("TTL " + key(tag, part)));
    }

    @Test
    void keysExpireByThemselvesAndOnlyTheTotalsOutlastTheSessions() {
        SessionId session = create(here, 2).id();
        StreamId read = post(here, session);
        StreamId unread = post(here, session);
        here.documents().markRead(read);
        assertThat(secondsToLive(unread, "document")).isBetween(3500L, 3600L);
        assertThat(List.of(secondsToLive(session, "state"), secondsToLive(session, "events")))
                .allSatisfy(seconds -> assertThat(seconds).isBetween(4100L, 4200L));

        there.service().end(session);
        assertThat(secondsToLive(session, "events")).isBetween(500L, 600L);
        clock.advance(REMEMBERED_AFTER_END);
        there.service().endExpired();

        assertThat(redis.cli("KEYS " + prefix + ":*").lines())
                .containsExactlyInAnyOrder(key("sessions", "totals"), key("documents", "totals"));
        assertThat(redis.cli("HMGET " + key("documents", "totals") + " held spare")
                        .lines())
                .containsExactly("0", "0");
    }

    @Test
    void whatADyingNodeLeftUndoneIsPutRightAndAnUnreadStreamIsKept() throws Exception {
        StreamSession session = create(here, 5);
        StreamId unread = post(here, session.id());
        StreamId readButNotMarked = post(here, session.id());
        StreamId neverAnnounced = StreamId.random();
        PostStream posted = new PostStream(session.id(), HUNDRED_KILOBYTES, StreamOptions.NONE);
        here.documents().put(neverAnnounced, posted, session.creation().expiresAt());
        StreamSession now = here.sessions().load(session.id()).orElseThrow();
        here.sessions().append(now, now.completeStream(readButNotMarked, 1, 1, clock));
        assertThatThrownBy(() -> post(there, session.id())).hasMessageContaining("nobody has read");

        clock.advance(RedisPostedStore.AUDIT_INTERVAL);

        await(() -> there.documents().defaults(neverAnnounced).isEmpty());
        post(there, session.id());
        post(there, session.id());
        assertThat(there.documents().defaults(readButNotMarked)).isEmpty();
        assertThat(there.documents().document(unread)).isPresent();
    }

    @Test
    void aFormatThatIsNotKnownIsNamedAndHoldsUpNoOtherSession() {
        SessionId session = create(here, 1).id();
        SessionId other = create(here, 1).id();
        StreamId stream = post(here, session);
        for (String key : List.of(key(session, "state"), key(stream, "document"), key("documents", "totals"))) {
            redis.cli("HSET " + key + " format 2");
        }

        assertUnknown("the session", () -> there.sessions().load(session));
        assertUnknown("the session", () -> there.sessions().history(session));
        assertUnknown("the stream", () -> there.documents().document(stream));
        assertUnknown("the quota of documents", () -> post(there, other));
        clock.advance(HOUR);
        assertThat(there.sessions().overdue()).containsExactly(other);
    }

    private static void assertUnknown(String what, ThrowingCallable call) {
        assertThatThrownBy(call)
                .hasMessageStartingWith(what + " is stored in format 2, and this node reads format 1")
                .isInstanceOfSatisfying(
                        Problem.class, problem -> assertThat(problem.code()).isEqualTo("unknown_format"));
    }

    @Test
    void aDamagedDocumentIsNeverServed() {
        StreamId stream = post(here, create(here, 1).id());

        redis.cli("HSET " + key(stream, "document") + " 0 '\"" + "y".repeat(100_000) + "\"'");

        assertThatThrownBy(() -> there.documents().document(stream)).hasMessageContaining("its checksum differs");
    }

    @Test
    void aRedisAtItsMaxmemoryRefusesWhatIsNewAndLetsTheOldBeFreed() {
        SessionId session = create(here, 2).id();
        StreamId stream = post(here, session);
        redis.cli("CONFIG SET maxmemory 1");
        try {
            assertThatThrownBy(() -> create(here, 1)).hasMessageContaining("refused the request");
            assertThatThrownBy(() -> post(here, session)).hasMessageContaining("refused the request");
            assertThat(there.documents().document(stream)).isPresent();

            there.service().end(session);

            assertThat(here.documents().defaults(stream)).isEmpty();
        } finally {
            redis.cli("CONFIG SET maxmemory 0");
        }
    }

    @Test
    void readStreamsGiveWayWhenRedisHasLessMemoryThanTheQuota() {
        Node roomy = node(settings().with(Setting.REDIS_DOCUMENT_MEMORY, "100MB"));
        SessionId session = create(roomy, 50).id();
        StreamId unread = post(roomy, session);
        long used = Long.parseLong(redis.cli("INFO memory").replaceFirst("(?s).*?used_memory:(\\d+).*", "$1"));
        redis.cli("CONFIG SET maxmemory " + (used + 1_500_000));
        try {

            for (int i = 0; i < 40; i++) {
                roomy.documents().markRead(post(roomy, session));
            }

            assertThat(redis.cli("KEYS " + prefix + ":*:document").lines()).hasSizeBetween(2, 20);
            assertThat(roomy.documents().document(unread)).isPresent();
        } finally {
            redis.cli("CONFIG SET maxmemory 0");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"weights", "totals", "held", "spare"})
    void aQuotaThatHasLostAKeyHealsAndStillHolds(String lost) {
        SessionId session = create(here, 50).id();
        StreamId unread = post(here, session);
        post(here, session);
        here.documents().markRead(complete(post(here, session), session));

        redis.cli("DEL " + key("documents", lost) + ' ' + key("sessions", lost));

        for (int i = 0; i < 5; i++) {
            here.documents().markRead(complete(post(there, session), session));
        }
        post(there, session);
        assertThatThrownBy(() -> post(there, session)).hasMessageContaining("nobody has read");
        assertThat(there.documents().document(unread)).isPresent();
        create(there, 1);
        there.service().endExpired();
        assertThat(there.sessions().countLive()).isEqualTo(2);
    }

    private StreamId complete(StreamId stream, SessionId session) {
        StreamSession now = here.sessions().load(session).orElseThrow();
        here.sessions().append(now, now.completeStream(stream, 1, 1, clock));
        return stream;
    }

    @Test
    void anotherPrefixOrDatabaseIsAnotherStore() {
        SessionId session = create(here, 1).id();

        assertThat(List.of(
                        settings().with(Setting.REDIS_KEY_PREFIX, "other"),
                        settings().with(Setting.REDIS_URL, url() + "/3")))
                .allMatch(settings -> node(settings).sessions().load(session).isEmpty());
    }
}
