package dev.pjs.transport.netty.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.application.settings.Setting;
import dev.pjs.document.JsonData;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Status;
import dev.pjs.infrastructure.client.LiveDocument;
import dev.pjs.infrastructure.client.PjsClient;
import dev.pjs.infrastructure.client.PjsException;
import dev.pjs.infrastructure.client.PjsRequest;
import dev.pjs.infrastructure.client.SavedDocument;
import dev.pjs.infrastructure.jackson.PjsMapper;
import dev.pjs.testing.Streams;
import dev.pjs.transport.netty.Routes;
import dev.pjs.transport.netty.server.JavaClientTest.Transport;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The Java client's updates and parts against the real server. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class JavaClientUpdatesTest {
    private static final PjsClient client =
            PjsClient.builder().retryDelay(Duration.ofMillis(1)).build();

    @TempDir
    static Path folder;

    private static PjsServer server;

    record Order(int id, int count) {}

    private record Screen(BlockingQueue<String> shown) {
        void show(Object value) {
            shown.add(value.toString());
        }
    }

    @BeforeAll
    static void start() throws IOException {
        server = PjsServer.start(
                JavaClientTest.serving(folder).with(Setting.ALLOW_PUBLISH, "true"),
                Routes.of(PjsMapper.of(new ObjectMapper())).get("/list", call -> List.of(new Order(1, 2))));
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    /** The first thousand orders have this count. */
    private static String orders(int length, int count) {
        return "{\"orders\":"
                + Streams.array(length, i -> "{\"id\":" + i + ",\"count\":" + (i < 1000 ? count : 0) + "}")
                + ",\"names\":{\"b\":1,\"7\":2,\"a\":3}}";
    }

    private static URI write(String name, String json) throws IOException {
        Path next = Files.writeString(folder.resolve(name + ".tmp"), json);
        Files.move(next, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
        return server.uri().resolve("/pjs/docs/" + name);
    }

    private static void topic(String method, String name, String json) throws Exception {
        HttpRequest request = HttpRequest.newBuilder(server.uri().resolve("/pjs/topics/" + name))
                .version(HttpClient.Version.HTTP_1_1)
                .header("Content-Type", "application/json")
                .method(method, BodyPublishers.ofString(json))
                .build();
        assertThat(HttpClient.newHttpClient()
                        .send(request, BodyHandlers.discarding())
                        .statusCode())
                .isBetween(200, 204);
    }

    /** Starts a load that stops after each skeleton until it gets a permit, and waits for the first skeleton. */
    private static LiveDocument held(PjsRequest.Builder request, Semaphore permits) throws InterruptedException {
        CountDownLatch begun = new CountDownLatch(1);
        LiveDocument page = client.load(request.onFrame((document, frame) -> {
                    begun.countDown();
                    try {
                        permits.acquire(frame.type() == Frame.Type.SKELETON ? 1 : 0);
                    } catch (InterruptedException replaced) {
                        Thread.currentThread().interrupt();
                    }
                })
                .build());
        begun.await();
        return page;
    }

    @ParameterizedTest
    @EnumSource
    void aWatchOfATopicGetsPackedEditsUntilTheTopicEnds(Transport transport) throws Exception {
        String name = "prices-" + transport.name().toLowerCase(Locale.ROOT);
        topic("PUT", name, orders(3000, 1));
        PjsRequest.Builder request = transport == Transport.WEBSOCKET
                ? transport.served(server.uri(), name).topic(name)
                : PjsRequest.builder(server.uri().resolve("/pjs/topics/" + name));
        BlockingQueue<SavedDocument> versions = new LinkedBlockingQueue<>();
        List<Frame> frames = new CopyOnWriteArrayList<>();
        try (LiveDocument live = client.load((transport == Transport.SSE ? request.serverSentEvents() : request)
                .watch()
                .packed()
                .onFrame((document, frame) -> frames.add(frame))
                .onVersion(document -> versions.add(document.save().orElseThrow()))
                .build())) {
            assertThat(versions.take().value()).hasToString(orders(3000, 1));
            JsonData unchanged = live.snapshot("/orders/2000").orElseThrow();
            topic("PUT", name, orders(3000, 2));

            assertThat(versions.take().value()).hasToString(orders(3000, 2));
            assertThat(live.snapshot("/orders/2000")).containsSame(unchanged);
            assertThat(frames)
                    .anyMatch(frame -> frame.type() == Frame.Type.EDIT
                            && frame.field("packed").isPresent());
            topic("DELETE", name, "");
            assertThatThrownBy(live.watchEnd()::join).hasMessageContaining("topic_ended");
            assertThat(live.isStale()).isTrue();
        }
    }

    @ParameterizedTest
    @EnumSource
    void aWatchOfAPartIsStaleWhileTheServerIsAwayAndCatchesUp(Transport transport) throws Exception {
        write("top.json", "{\"top\":[1,2,3]}");
        BlockingQueue<String> events = new LinkedBlockingQueue<>();
        PjsServer first = PjsServer.start(JavaClientTest.serving(folder));
        URI address = first.uri();
        try (LiveDocument live = client.load(transport
                .served(address, "top.json")
                .watch()
                .at("/top")
                .rows(0, 2)
                .onVersion(top -> events.add(
                        top.snapshot("").orElseThrow() + " of " + top.total().orElseThrow()))
                .onStale(top -> events.add("stale " + top.isStale()))
                .build())) {
            try (first) {
                assertThat(events.take()).isEqualTo("[1,2] of 3");
            }
            assertThat(live.isWatching()).isTrue();
            write("top.json", "{\"top\":[0,1,2,3]}");
            try (PjsServer second =
                    PjsServer.start(JavaClientTest.serving(folder).with(Setting.PORT, "" + address.getPort()))) {
                assertThat(second.uri()).isEqualTo(address);
                // The first server may have accepted the watch again while it was stopping.
                List<String> seen = new ArrayList<>();
                do {
                    seen.add(events.take());
                } while (seen.get(seen.size() - 1).startsWith("stale"));
                assertThat(seen).endsWith("stale true", "stale false", "[0,1] of 4");
            }
        }
    }

    @Test
    void onlySoManyWantsMayWait() throws Exception {
        write("many-wants.json", orders(20_000, 1));
        PjsRequest.Builder request = Transport.NDJSON.served(server.uri(), "many-wants.json");
        try (LiveDocument page = held(request, new Semaphore(0))) {
            for (int i = 0; i < 1024; i++) {
                assertThat(page.want("", Object.class)).isNotDone();
            }

            assertThatThrownBy(() -> page.want("", Object.class)).hasMessageContaining("1024 wants are waiting");
        }
    }

    @ParameterizedTest
    @EnumSource
    void wantsDoNotWaitForTheLoadAndShareRequests(Transport transport) throws Exception {
        String json = orders(20_000, 1);
        write("wants.json", json);
        Semaphore permits = new Semaphore(0);
        AtomicInteger requests = new AtomicInteger();
        PjsRequest.Builder request = transport
                .served(server.uri(), "wants.json")
                .rule("$.names=low")
                .packed()
                .headers(() -> Map.of("X-Request-Id", "r" + requests.incrementAndGet()));
        try (LiveDocument page = held(request, permits)) {
            CompletableFuture<Order> waiting = page.when("/orders/15025", Order.class);
            var first = page.want("/orders", 15_000, 15_020, Order.class);
            var overlapping = page.want("/orders", 15_010, 15_030, Order.class);
            var inside = page.want("/orders/15001/id", Integer.class);
            first.cancel(false);

            assertThat(overlapping.join())
                    .hasSize(20)
                    .startsWith(new Order(15_010, 0))
                    .endsWith(new Order(15_029, 0));
            assertThat(inside.join()).isEqualTo(15_001);
            assertThat(waiting.join().id()).isEqualTo(15_025);
            assertThat(requests).hasValue(3);
            assertThat(page.status("/orders/15029")).isEqualTo(Status.FINAL);
            assertThat(page.status("/orders/15030")).isEqualTo(Status.LOADING);
            assertThat(page.snapshot("/orders/15029/id", Integer.class)).contains(15_029);
            assertThat(page.want("/orders", 19_999, 30_000, Order.class).join()).hasSize(1);
            assertThat(page.want("/names", 1, 3).join()).hasToString("{\"7\":2,\"a\":3}");
            assertThatThrownBy(page.want("/nothing")::join).hasMessageContaining("is not in the document");
            assertThat(page.status("/nothing")).isEqualTo(Status.ABSENT);

            permits.release();
            assertThat(page.done().join()).hasToString(json);
            int before = requests.get();
            assertThat(page.want("/orders", 5, 7, Order.class).join())
                    .containsExactly(new Order(5, 1), new Order(6, 1));
            assertThat(requests).hasValue(before);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aWantMovesToChangedContentWithoutBlanking(Transport transport) throws Exception {
        write("changing.json", orders(2000, 1));
        Semaphore permits = new Semaphore(0);
        try (PjsServer forgetful =
                        PjsServer.start(JavaClientTest.serving(folder).with(Setting.VERSION_MEMORY, "1"));
                LiveDocument page = held(transport.served(forgetful.uri(), "changing.json"), permits)) {
            assertThat(page.want("/orders/500/count", Integer.class).join()).isEqualTo(1);
            write("changing.json", orders(2001, 2));

            assertThat(page.want("/orders", 900, 901, Order.class).join()).containsExactly(new Order(900, 2));
            assertThat(page.isStale()).isTrue();
            assertThat(page.snapshot("/orders/500/count")).isPresent();
            assertThat(page.want("/orders/500/count", Integer.class).join()).isEqualTo(2);
            permits.release();
            assertThat(page.done().join()).hasToString(orders(2001, 2));
            assertThat(page.isStale()).isFalse();
        }
    }

    @Test
    void aSilentWebSocketIsReplacedAndItsStreamResumes() throws IOException {
        String json = orders(5000, 1);
        write("silent.json", json);
        List<Integer> applied = new CopyOnWriteArrayList<>();
        PjsClient hasty = PjsClient.builder()
                .idleTimeout(Duration.ofSeconds(1))
                .retries(20)
                .retryDelay(Duration.ofMillis(1))
                .build();
        try (CuttingRelay relay = new CuttingRelay(server.uri(), 80_000)) {
            relay.goSilentInsteadOfClosing();
            LiveDocument page = hasty.load(Transport.WEBSOCKET
                    .served(relay.uri(), "silent.json")
                    .onFrame((document, frame) -> applied.add(frame.seq()))
                    .build());

            assertThat(page.done().join()).hasToString(json);
            assertThat(applied).isSorted().doesNotHaveDuplicates();
            assertThat(relay.connections).hasValueGreaterThan(1);
        }
    }

    @Test
    void theFramesOfAListAreNotTakenForRecords() {
        assertThatThrownBy(() -> client.records(server.uri().resolve("/list"), Order.class)
                        .toList())
                .isInstanceOf(PjsException.class)
                .hasMessageContaining("expected JSON Lines");
    }

    @Test
    void aSavedDocumentAndARefreshFetchOnlyTheDifference() throws IOException {
        URI url = write("saved.json", orders(3000, 1));
        LiveDocument first = client.load(PjsRequest.builder(url).versioned().build());
        first.done().join();
        write("saved.json", orders(3001, 1));
        List<Frame.Type> types = new CopyOnWriteArrayList<>();
        LiveDocument second = client.load(PjsRequest.builder(url)
                .from(first.save().orElseThrow())
                .onFrame((document, frame) -> types.add(frame.type()))
                .build());
        CompletableFuture<?> loaded = second.done();

        assertThat(second.refresh().join()).hasToString(orders(3001, 1));
        assertThat(loaded.join()).hasToString(orders(3001, 1));
        assertThat(types).containsExactly(Frame.Type.EDIT, Frame.Type.COMPLETE, Frame.Type.COMPLETE);
    }

    @Test
    void theManualsExampleOfAWantRuns() throws Exception {
        URI url = write("manual-orders.json", orders(15_001, 0));
        Screen screen = new Screen(new LinkedBlockingQueue<>());

        try (LiveDocument page = client.load(url)) {
            List<Order> rows =
                    page.want("/orders", 15_000, 15_020, Order.class).join(); // not after the 15,000 before them
            screen.show(rows);
        }

        assertThat(screen.shown).containsExactly("[Order[id=15000, count=0]]");
    }

    @Test
    void theManualsExamplesOfUpdatesRun() throws Exception {
        URI url = write("manual-prices.json", "[1]");
        Path cache = folder.resolve("cache");
        Screen screen = new Screen(new LinkedBlockingQueue<>());

        PjsRequest watch = PjsRequest.builder(url)
                .watch()
                .onVersion(prices -> screen.show(prices.snapshot("").orElseThrow()))
                .onStale(prices -> screen.show(prices.isStale() ? "Reconnecting" : "Live"))
                .build();
        LiveDocument live = client.load(watch); // until live.close()

        assertThat(screen.shown.take()).isEqualTo("[1]");
        write("manual-prices.json", "[1,2]");
        assertThat(screen.shown.take()).isEqualTo("[1,2]");
        live.close();
        live.watchEnd().join();

        try (LiveDocument prices =
                client.load(PjsRequest.builder(url).versioned().build())) {
            prices.done().join();
            Files.write(cache, prices.save().orElseThrow().toByteArray());
        }

        SavedDocument saved = SavedDocument.parse(Files.readAllBytes(cache));
        try (LiveDocument prices =
                client.load(PjsRequest.builder(url).from(saved).build())) {
            screen.show(prices.done().join()); // until now, the saved version was shown as stale
            screen.show(prices.refresh().join()); // later
        }

        assertThat(screen.shown).containsExactly("[1,2]", "[1,2]");
    }
}
