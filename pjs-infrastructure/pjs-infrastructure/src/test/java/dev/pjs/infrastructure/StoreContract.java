package dev.pjs.infrastructure;

import static dev.pjs.application.session.SessionStore.REMEMBERED_AFTER_END;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.Module;
import dev.pjs.application.request.Members;
import dev.pjs.application.request.Problem;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.resource.ResourceProbe;
import dev.pjs.application.session.CreateSession;
import dev.pjs.application.session.EventBus;
import dev.pjs.application.session.PostStream;
import dev.pjs.application.session.PostedStore;
import dev.pjs.application.session.ReadStream;
import dev.pjs.application.session.SessionService;
import dev.pjs.application.session.SessionStore;
import dev.pjs.application.session.StreamingService;
import dev.pjs.application.session.Subscription;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.document.Document;
import dev.pjs.infrastructure.event.EventsModule;
import dev.pjs.infrastructure.resource.JvmProbe;
import dev.pjs.priority.Priority;
import dev.pjs.session.SessionEvent;
import dev.pjs.session.SessionEvent.SessionEnded;
import dev.pjs.session.SessionHistory;
import dev.pjs.session.SessionId;
import dev.pjs.session.StreamId;
import dev.pjs.session.StreamSession;
import dev.pjs.testing.Streams;
import dev.pjs.testing.TestClock;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What every pair of stores does, as two nodes see it. Where the stores are not shared, the two are the same node. */
public abstract class StoreContract {
    protected static final Duration HOUR = Duration.ofHours(1);
    protected static final Document HUNDRED_KILOBYTES = Document.of('"' + "x".repeat(100_000) + '"');

    private static final int THREADS = 12;

    protected record Node(
            SessionStore sessions,
            PostedStore documents,
            SessionService service,
            StreamingService streams,
            EventBus events) {}

    protected final TestClock clock = new TestClock();
    protected Node here;
    protected Node there;

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Node> started = new ArrayList<>();

    /** Two nodes on empty stores with room for 350 KB of documents, and for three sessions or for plenty. */
    protected abstract List<Node> nodes(boolean threeSessions);

    protected final Node node(Settings settings, Module stores) {
        Injector injector = Guice.createInjector(stores, new EventsModule(), binder -> {
            binder.bind(Settings.class).toInstance(settings);
            binder.bind(Clock.class).toInstance(clock);
            binder.bind(ResourceProbe.class).toInstance(new JvmProbe());
            binder.bind(Executor.class).toInstance(threads);
        });
        Node node = new Node(
                injector.getInstance(SessionStore.class),
                injector.getInstance(PostedStore.class),
                injector.getInstance(SessionService.class),
                injector.getInstance(StreamingService.class),
                injector.getInstance(EventBus.class));
        started.add(node);
        return node;
    }

    @BeforeEach
    final void start() {
        use(nodes(false));
    }

    @AfterEach
    final void stop() {
        started.forEach(node -> node.sessions.close());
        threads.shutdownNow();
    }

    private void use(List<Node> nodes) {
        here = nodes.get(0);
        there = nodes.get(1);
    }

    protected static StreamSession create(Node node, int streams) {
        return node.service.create(new CreateSession(streams, HOUR, ""));
    }

    protected static StreamId post(Node node, SessionId session) {
        return node.streams.post(new PostStream(session, HUNDRED_KILOBYTES, StreamOptions.NONE));
    }

    /** The status that each of many simultaneous calls, on either node, would have been answered with. */
    private List<Integer> race(Consumer<Node> call) throws Exception {
        CyclicBarrier start = new CyclicBarrier(THREADS);
        List<Callable<Integer>> racers = IntStream.range(0, THREADS)
                .<Callable<Integer>>mapToObj(racer -> () -> {
                    start.await();
                    try {
                        call.accept(racer % 2 == 0 ? here : there);
                        return 200;
                    } catch (RuntimeException refused) {
                        return Problem.of(refused).status();
                    }
                })
                .toList();
        List<Integer> statuses = new ArrayList<>();
        for (Future<Integer> status : threads.invokeAll(racers)) {
            statuses.add(status.get());
        }
        return statuses;
    }

    private static void assertWinners(List<Integer> statuses, int winners, int refusal) {
        assertThat(statuses)
                .containsOnly(200, refusal)
                .filteredOn(status -> status == 200)
                .hasSize(winners);
    }

    private SessionHistory extend(SessionHistory history, Function<StreamSession, List<SessionEvent>> command) {
        List<SessionEvent> events = command.apply(history.session());
        assertThat(here.sessions.append(history.session(), events)).isTrue();
        return history.append(events);
    }

    @Test
    void everyKindOfEventAndTheStateComeBackAsTheyWere() {
        StreamId read = StreamId.random();
        StreamId unread = StreamId.random();
        clock.advance(Duration.ofNanos(123_456_789));
        SessionHistory kept = SessionHistory.of(here.service
                .create(new CreateSession(2, HOUR, "\"\n\0é😀 half a pair: " + (char) 0xD83D))
                .creation());
        kept = extend(kept, session -> session.startStream(read, 5_000_000_000L, clock));
        kept = extend(kept, session -> session.startStream(unread, 1, clock));
        kept = extend(kept, session -> session.adjustPriority(read, Priority.HIGH, 2, clock));
        kept = extend(kept, session -> session.completeStream(read, 3, 6_000_000_000L, clock));
        kept = extend(kept, session -> session.recordError("code", "message", clock));
        kept = extend(kept, session -> session.end(clock));

        SessionHistory loaded = there.sessions.history(kept.session().id()).orElseThrow();

        assertThat(loaded.events()).isEqualTo(kept.events());
        assertThat(loaded.events().stream().<Class<?>>map(Object::getClass))
                .contains(SessionEvent.class.getPermittedSubclasses());
        assertThat(loaded.session()).usingRecursiveComparison().isEqualTo(kept.session());
        assertThat(there.sessions.load(SessionId.random())).isEmpty();
        assertThat(there.sessions.history(SessionId.random())).isEmpty();
    }

    @Test
    void aLongHistoryKeepsItsLatestEventsAndItsTotals() {
        SessionHistory kept = SessionHistory.of(create(here, 1).creation());
        for (int i = 0; i < 300; i++) {
            String message = "number " + i;
            kept = extend(kept, session -> session.recordError("code", message, clock));
        }

        SessionHistory loaded = there.sessions.history(kept.session().id()).orElseThrow();

        assertThat(loaded.events()).hasSize(256).isEqualTo(kept.events());
        assertThat(loaded.session().statistics().errors()).isEqualTo(300);
    }

    @Test
    void ofConcurrentAppendsToOneVersionExactlyOneWins() throws Exception {
        StreamSession session = create(here, 1);
        List<SessionEvent> error = session.recordError("code", "message", clock);
        AtomicInteger wins = new AtomicInteger();

        assertThat(race(node -> wins.addAndGet(node.sessions.append(session, error) ? 1 : 0)))
                .containsOnly(200);

        assertThat(wins).hasValue(1);
        assertThat(there.sessions.history(session.id()).orElseThrow().events()).hasSize(2);
    }

    @Test
    void aWatcherHearsOfAppendsUnlessItHasLeft() throws Exception {
        SessionEvent.SessionCreated creation = StreamSession.create(1, HOUR, "", clock);
        SessionId id = creation.sessionId();
        Semaphore stays = new Semaphore(0);
        Semaphore leaves = new Semaphore(0);
        Subscription leaving = there.sessions.watch(id, leaves::release);
        there.sessions.watch(id, stays::release);
        leaving.close();
        here.sessions.create(creation);

        // A store may also tell of the creation, so only the second call is sure to be for an append.
        here.streams.cancel(id, post(here, id));
        stays.acquire(2);

        assertThat(leaves.availablePermits()).isZero();
    }

    @Test
    void aDocumentAndItsOptionsComeBackAsTheyWereAndGiveTheSameFrames() {
        String options = """
                {"rules":["$[0:3]=high","$..['é\\"']=7"],"strategy":"flat","frame_bytes":2048,\
                "encoding":"json-patch","priority_threshold":5,"max_frames":900}""";
        StreamOptions defaults = StreamOptions.ofPosted(
                Members.of(options.getBytes(UTF_8), Settings.DEFAULTS.limits()), Settings.DEFAULTS);
        Document document = Document.of(Streams.array(22_000, i -> i % 2 == 0 ? "1.10e400" : "\"é😀" + i + "    \""));
        SessionId session = create(here, 1).id();

        StreamId id = here.streams.post(new PostStream(session, document, defaults));

        assertThat(document.size()).isGreaterThan(256 << 10);
        assertThat(there.documents.document(id).orElseThrow().bytes()).isEqualTo(document.bytes());
        assertThat(there.documents.defaults(id).orElseThrow())
                .usingRecursiveComparison()
                .isEqualTo(defaults);
        try (FrameSource frames = there.streams.read(new ReadStream(session, Optional.of(id), StreamOptions.NONE))) {
            assertThat(frames.id()).contains(defaults.plan(document).id());
        }
    }

    @Test
    void readersOfAPostedStreamShareOnePlan() throws Exception {
        SessionId session = create(here, 1).id();
        post(here, session);
        ReadStream query = new ReadStream(session, Optional.empty(), StreamOptions.NONE);
        Queue<FrameSource> readers = new ConcurrentLinkedQueue<>();

        assertThat(race(node -> readers.add(there.streams.read(query)))).containsOnly(200);

        Object skeleton = readers.remove().poll();
        assertThat(readers).allSatisfy(reader -> assertThat(reader.poll()).isSameAs(skeleton));
    }

    @Test
    void onlyAStreamThatHasBeenReadIsEvicted() {
        SessionId session = create(here, 10).id();
        List<StreamId> ids = List.of(post(here, session), post(there, session), post(here, session));
        assertThatThrownBy(() -> post(there, session))
                .hasMessageContaining("nobody has read")
                .hasMessageMatching(".*350000 \\((redis.)?document_memory\\).*");

        here.documents.markRead(ids.get(1));
        there.documents.markRead(ids.get(1));
        assertThat(there.documents.document(ids.get(1))).isPresent();
        post(there, session);

        assertThat(ids.stream().map(id -> here.documents.defaults(id).isPresent()))
                .containsExactly(true, false, true);
        assertThat(here.documents.document(ids.get(1))).isEmpty();
        assertThatThrownBy(() -> post(here, session)).hasMessageContaining("nobody has read");
    }

    @Test
    void aDocumentLargerThanTheStoreIsTooLarge() {
        PostStream huge =
                new PostStream(create(here, 1).id(), Document.of('"' + "x".repeat(350_000) + '"'), StreamOptions.NONE);

        assertThatThrownBy(() -> here.streams.post(huge))
                .isInstanceOfSatisfying(
                        Problem.class, problem -> assertThat(problem.status()).isEqualTo(413));
    }

    @Test
    void cancelledAndExpiredStreamsMakeRoom() {
        SessionId session = create(here, 10).id();
        List<StreamId> ids = List.of(post(here, session), post(here, session), post(here, session));

        there.streams.cancel(session, ids.get(0));
        assertThat(here.documents.document(ids.get(0))).isEmpty();
        post(here, session);
        clock.advance(HOUR);

        assertThat(there.documents.document(ids.get(1))).isEmpty();
        SessionId later = create(there, 10).id();
        assertThat(List.of(post(there, later), post(there, later), post(there, later)))
                .allMatch(id -> here.documents.document(id).isPresent());
    }

    @Test
    void theLimitOnStreamsHoldsInARace() throws Exception {
        SessionId session = create(here, 2).id();
        PostStream small = new PostStream(session, Document.of("1"), StreamOptions.NONE);

        assertWinners(race(node -> node.streams.post(small)), 2, 409);
    }

    @Test
    void theLimitOnBytesHoldsInARace() throws Exception {
        SessionId session = create(here, THREADS).id();

        assertWinners(race(node -> post(node, session)), 3, 503);
    }

    @Test
    void theLimitOnSessionsHoldsInARace() throws Exception {
        use(nodes(true));

        assertWinners(race(node -> create(node, 1)), 3, 503);
    }

    @Test
    void aFullStoreRefusesNewSessionsButLetsOldOnesEndAndForgetsThem() {
        use(nodes(true));
        SessionId first = create(here, 1).id();
        create(there, 1);
        create(here, 1);
        assertThatThrownBy(() -> create(there, 1)).hasMessageMatching(".*\\((session_memory|redis.max_sessions)\\).*");

        there.service.end(first);
        create(here, 1);

        assertThat(here.sessions.load(first)).isEmpty();
        assertThat(List.of(there.sessions.countLive(), there.sessions.countCreated()))
                .containsExactly(3L, 4L);
    }

    @Test
    void anExpiredSessionIsOverdueThenRememberedThenGone() {
        SessionId id = create(here, 1).id();
        clock.advance(HOUR.minusMillis(1));
        assertThat(there.sessions.overdue()).isEmpty();
        clock.advance(Duration.ofMillis(1));
        assertThat(there.sessions.overdue()).containsExactly(id);
        assertThat(there.sessions.countLive()).isZero();

        there.service.endExpired();
        assertThat(here.sessions.overdue()).isEmpty();
        assertThat(here.sessions.load(id).orElseThrow().recordedState()).isEqualTo(StreamSession.State.EXPIRED);

        clock.advance(REMEMBERED_AFTER_END);
        here.service.endExpired();
        assertThat(there.sessions.load(id)).isEmpty();
    }

    @Test
    void eachExpiryIsRaisedOnceHoweverManyNodesNoticeIt() throws Exception {
        List<SessionId> ids =
                IntStream.range(0, 120).mapToObj(i -> create(here, 1).id()).toList();
        Queue<SessionEnded> raised = new ConcurrentLinkedQueue<>();
        started.forEach(node -> node.events.subscribe(SessionEnded.class, raised::add));
        clock.advance(HOUR);

        assertThat(race(node -> node.service.endExpired())).containsOnly(200);

        assertThat(here.events.drain(HOUR) && there.events.drain(HOUR)).isTrue();
        assertThat(raised)
                .allMatch(SessionEnded::expired)
                .extracting(SessionEnded::sessionId)
                .containsExactlyInAnyOrderElementsOf(ids);
    }
}
