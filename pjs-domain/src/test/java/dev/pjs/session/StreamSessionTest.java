package dev.pjs.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.session.SessionEvent.SessionCreated;
import dev.pjs.session.SessionException.Reason;
import dev.pjs.session.StreamSession.State;
import dev.pjs.session.StreamSession.Statistics;
import dev.pjs.testing.TestClock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class StreamSessionTest {
    private final TestClock clock = new TestClock();
    private final SessionCreated creation = StreamSession.create(2, Duration.ofMinutes(1), "a test", clock);
    private final List<SessionEvent> all = new ArrayList<>();
    private SessionHistory history = SessionHistory.of(creation);

    private StreamSession session() {
        return history.session();
    }

    private void happen(List<SessionEvent> events) {
        all.addAll(events);
        history = history.append(events);
    }

    private StreamId start() {
        StreamId id = StreamId.random();
        happen(session().startStream(id, 10, clock));
        return id;
    }

    private static void assertRefused(Reason reason, ThrowingCallable command) {
        assertThatThrownBy(command)
                .isInstanceOfSatisfying(
                        SessionException.class, e -> assertThat(e.reason()).isEqualTo(reason));
    }

    @Test
    void livesFromCreatedThroughActiveToEnded() {
        assertThat(session().state(clock)).isEqualTo(State.CREATED);
        start();
        assertThat(session().state(clock)).isEqualTo(State.ACTIVE);

        happen(session().end(clock));

        assertThat(history.events().stream().map(event -> event.getClass().getSimpleName()))
                .containsExactly(
                        "SessionCreated", "SessionActivated", "StreamStarted", "StreamCancelled", "SessionEnded");
        assertThat(session().end(clock)).isEmpty();
        assertRefused(Reason.SESSION_ENDED, this::start);
        assertThatThrownBy(() -> session().apply(all.get(0))).isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void expiresAtItsTimeAndNotBefore() {
        clock.advance(Duration.ofMinutes(1).minusNanos(1));
        StreamId stream = start();

        clock.advance(Duration.ofNanos(1));

        assertRefused(Reason.SESSION_EXPIRED, () -> session().readable(stream, clock));
        happen(session().end(clock));
        assertThat(session().state(clock)).isEqualTo(State.EXPIRED);
    }

    @Test
    void onlyUnreadStreamsCountAgainstTheLimit() {
        StreamId read = start();
        StreamId cancelled = start();
        assertRefused(Reason.TOO_MANY_STREAMS, this::start);

        happen(session().completeStream(read, 3, 100, clock));
        happen(session().completeStream(read, 3, 100, clock));
        happen(session().cancelStream(cancelled, clock));
        start();
        start();

        assertThat(session().readable(read, clock).state()).isEqualTo(StreamSession.StreamState.COMPLETED);
        assertRefused(Reason.STREAM_CANCELLED, () -> session().readable(cancelled, clock));
        assertRefused(Reason.STREAM_NOT_FOUND, () -> session().cancelStream(StreamId.random(), clock));
        assertThat(session().statistics()).isEqualTo(new Statistics(4, 1, 1, 0, 3, 100));
    }

    @Test
    void staysBoundedAndIsStillTheFoldOfAllItsEvents() {
        StreamId unread = start();
        for (int i = 0; i < 1000; i++) {
            StreamId read = start();
            happen(session().completeStream(read, 1, 1, clock));
            happen(session().recordError("bad", "x".repeat(5000), clock));
        }
        StreamSession folded = StreamSession.of(creation);
        for (SessionEvent event : all) {
            folded = folded.apply(event);
        }

        assertThat(session()).usingRecursiveComparison().isEqualTo(folded);
        assertThat(session().statistics()).isEqualTo(new Statistics(1001, 1000, 0, 1000, 1000, 1000));
        assertThat(history.events()).isEqualTo(all.subList(all.size() - SessionHistory.EVENTS_KEPT, all.size()));
        assertThat(session().streams())
                .hasSize(StreamSession.FINISHED_STREAMS_KEPT + 1)
                .first()
                .extracting(StreamSession.Stream::id)
                .isEqualTo(unread);
    }

    @Test
    void refusesSettingsOutOfRangeAndMalformedIds() {
        assertThatThrownBy(() -> StreamSession.create(0, Duration.ofDays(1), "", clock))
                .hasMessageStartingWith("max_concurrent_streams: 0");
        assertThatThrownBy(() -> StreamSession.create(1, Duration.ZERO, "", clock))
                .hasMessageStartingWith("timeout_seconds: 0");
        assertThatThrownBy(() -> new SessionId("sess_1")).isInstanceOf(IllegalArgumentException.class);
        assertThat(creation.sessionId().value()).matches("sess_[0-9a-f]{32}");
    }
}
