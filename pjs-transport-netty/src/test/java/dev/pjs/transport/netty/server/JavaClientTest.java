package dev.pjs.transport.netty.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Document;
import dev.pjs.frame.Frame;
import dev.pjs.infrastructure.client.LiveDocument;
import dev.pjs.infrastructure.client.PjsClient;
import dev.pjs.infrastructure.client.PjsException;
import dev.pjs.infrastructure.client.PjsRequest;
import dev.pjs.priority.Priority;
import dev.pjs.testing.Needs;
import dev.pjs.testing.Streams;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The Java client against the real server. */
class JavaClientTest {
    private static final String SHOP =
            "{\"id\":7,\"items\":[{\"name\":\"Lamp ž語🧭\",\"price\":19.90},{\"name\":\"Desk\",\"price\":120}]}";
    private static final PjsClient CLIENT = PjsClient.builder().retries(0).build();

    @TempDir
    static Path folder;

    private static PjsServer server;

    enum Transport {
        NDJSON,
        SSE,
        WEBSOCKET;

        PjsRequest.Builder served(URI server, String name) {
            return this == WEBSOCKET ? socket(server).document(name) : http(server.resolve("/pjs/docs/" + name));
        }

        PjsRequest.Builder encoded(URI server, String json) {
            return (this == WEBSOCKET ? socket(server) : http(server.resolve("/pjs/encode"))).body(Document.of(json));
        }

        PjsRequest.Builder posted(URI server, String session, String stream) {
            return this == WEBSOCKET
                    ? socket(server).postedStream(session, stream)
                    : http(server.resolve("/pjs/stream/" + session + "/frames?stream=" + stream));
        }

        private PjsRequest.Builder http(URI url) {
            return this == SSE ? PjsRequest.builder(url).serverSentEvents() : PjsRequest.builder(url);
        }

        private static PjsRequest.Builder socket(URI server) {
            return PjsRequest.builder(URI.create("ws://" + server.getAuthority() + "/pjs/ws"));
        }
    }

    @BeforeAll
    static void start() throws IOException {
        Files.writeString(folder.resolve("shop.json"), SHOP);
        server = PjsServer.start(serving(folder));
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    static Settings serving(Path directory) {
        return Settings.DEFAULTS
                .with(Setting.PORT, "0")
                .with(Setting.ACCESS_LOG, "false")
                .with(Setting.DIRECTORY, directory.toString());
    }

    @ParameterizedTest
    @EnumSource
    void everyCorpusDocumentComesBackExactly(Transport transport) throws IOException {
        Path corpus = Needs.outsideData("data/corpus");
        try (PjsServer real = PjsServer.start(serving(corpus));
                Stream<Path> files = Files.list(corpus)) {
            List<Path> documents =
                    files.filter(file -> file.toString().endsWith(".json")).toList();
            assertThat(documents).isNotEmpty();
            for (Path file : documents) {
                PjsRequest request = transport
                        .served(real.uri(), file.getFileName().toString())
                        .build();
                String source = Document.of(Files.readAllBytes(file)).toString();

                assertThat(CLIENT.load(request).done().join().toString().equals(source))
                        .as(file.toString())
                        .isTrue();
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void packedFramesAreAskedForAndExpanded(Transport transport) {
        String rows = Streams.array(3000, i -> "{\"id\":" + i + ",\"price\":19.90}");
        List<Frame> frames = new CopyOnWriteArrayList<>();
        LiveDocument loaded = CLIENT.load(transport
                .encoded(server.uri(), rows)
                .packed()
                .onFrame((document, frame) -> frames.add(frame))
                .build());

        assertThat(loaded.done().join()).hasToString(rows);
        assertThat(frames).anyMatch(frame -> frame.field("packed").isPresent());
    }

    @ParameterizedTest
    @EnumSource
    void theRestIsFetchedAfterAMinimumPriorityAndNoFrameComesTwice(Transport transport) {
        List<Integer> applied = new CopyOnWriteArrayList<>();
        LiveDocument shop = CLIENT.load(transport
                .served(server.uri(), "shop.json")
                .rule("$.id=critical")
                .strategy("flat")
                .minPriority(Priority.HIGH)
                .onFrame((document, frame) -> applied.add(frame.type() == Frame.Type.COMPLETE ? -1 : frame.seq()))
                .build());

        assertThat(shop.done().join()).hasToString("{\"id\":7,\"items\":[]}");
        assertThat(shop.more().join()).hasToString(SHOP);
        assertThat(applied).containsExactly(0, 1, -1, 2, -1);
    }

    @ParameterizedTest
    @EnumSource
    void aConnectionThatIsCutAgainAndAgainGivesEachFrameOnce(Transport transport) throws IOException {
        Random random = new Random(1);
        String json = Streams.array(20_000, i -> random.nextLong());
        Files.writeString(folder.resolve("numbers.json"), json);
        List<Integer> applied = new CopyOnWriteArrayList<>();
        PjsClient client = PjsClient.builder()
                .idleTimeout(Duration.ofDays(1))
                .retries(10)
                .retryDelay(Duration.ofMillis(1))
                .build();
        try (CuttingRelay relay = new CuttingRelay(server.uri(), 60_000)) {
            LiveDocument numbers = client.load(transport
                    .served(relay.uri(), "numbers.json")
                    .onFrame((document, frame) -> applied.add(frame.seq()))
                    .build());

            assertThat(numbers.done().join().toString().equals(json)).isTrue();
            assertThat(applied).isSorted().doesNotHaveDuplicates();
            assertThat(relay.connections).hasValueGreaterThan(2);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aBodyIsEncodedWithLongTextIntact(Transport transport) {
        String json = Streams.array(3, i -> '"' + "ž語🧭".repeat(40_000) + '"');
        PjsRequest request =
                transport.encoded(server.uri(), json).frameBytes(1 << 20).build();

        assertThat(CLIENT.load(request).done().join().toString().equals(json)).isTrue();
    }

    @ParameterizedTest
    @EnumSource
    void moreLiftsThePostedStreamsOwnThreshold(Transport transport) {
        String session = post("/pjs/sessions", "{}", "/session_id");
        String stream =
                post("/pjs/stream/" + session, "{\"priority_threshold\":100,\"data\":" + SHOP + "}", "/stream_id");
        LiveDocument shop =
                CLIENT.load(transport.posted(server.uri(), session, stream).build());

        assertThat(shop.done().join()).hasToString("{\"items\":[]}");
        assertThat(shop.more().join()).hasToString(SHOP);
    }

    @ParameterizedTest
    @EnumSource
    void refusalsAreTypedAndAKeyIsSent(Transport transport) throws IOException {
        String key = "k".repeat(32);
        try (PjsServer locked = PjsServer.start(serving(folder).with(Setting.API_KEYS, key))) {
            PjsRequest.Builder shop = transport.served(locked.uri(), "shop.json");
            PjsRequest.Builder missing = transport.served(locked.uri(), "missing.json");

            assertThat(failureOf(shop).status()).hasValue(401);
            assertThat(failureOf(missing.header("Authorization", "Bearer " + key))
                            .code())
                    .contains("not_found");
            assertThat(CLIENT.load(shop.header("Authorization", "Bearer " + key).build())
                            .done()
                            .join())
                    .hasToString(SHOP);
        }
    }

    @Test
    void jsonPatchIsServedWhereverItIsAskedForAndRefusedByTheClient() {
        String session = post("/pjs/sessions", "{}", "/session_id");
        String plain = post("/pjs/stream/" + session, "{\"data\":[1]}", "/stream_id");
        String operations = post("/pjs/stream/" + session, "{\"encoding\":\"json-patch\",\"data\":[1]}", "/stream_id");

        assertThat(List.of(
                        PjsRequest.builder(server.uri().resolve("/pjs/docs/shop.json?encoding=json-patch")),
                        PjsRequest.builder(server.uri().resolve("/pjs/encode?encoding=json-patch"))
                                .body(Document.of("[1]")),
                        Transport.SSE.posted(server.uri(), session, plain + "&encoding=json-patch"),
                        Transport.WEBSOCKET.posted(server.uri(), session, operations)))
                .allSatisfy(
                        request -> assertThat(failureOf(request)).hasMessageContaining("in the json-patch encoding"));
    }

    @Test
    void theManualsExampleRuns() throws IOException {
        List<Object> shown = new ArrayList<>();
        example(server.uri().resolve("/pjs/docs/shop.json"), new Screen(shown));

        assertThat(shown)
                .map(String::valueOf)
                .containsExactly(
                        "Item[name=Lamp ž語🧭, price=19.90]",
                        "Shop[id=7, items=[Item[name=Lamp ž語🧭, price=19.90], Item[name=Desk, price=120]]]",
                        "{\"items\":[{\"name\":\"Lamp ž語🧭\"},{\"name\":\"Desk\"}]}",
                        SHOP);
        String page = Files.readString(Needs.PROJECT.resolve("docs/java-client.md"));
        String source = Files.readString(Needs.PROJECT.resolve(
                        "pjs-transport-netty/src/test/java/dev/pjs/transport/netty/server/JavaClientTest.java"))
                + Files.readString(Needs.PROJECT.resolve(
                        "pjs-transport-netty/src/test/java/dev/pjs/transport/netty/server/JavaClientUpdatesTest.java"));
        assertThat(page.split("```java", -1)).hasSizeGreaterThan(1);
        for (String block : page.split("```", -1)) {
            if (block.startsWith("java\n")) {
                assertThat(source).containsIgnoringWhitespaces(block.substring("java\n".length()));
            }
        }
    }

    private record Screen(List<Object> shown) {
        void show(Object value) {
            shown.add(value);
        }
    }

    private static void example(URI url, Screen screen) {
        record Item(String name, BigDecimal price) {}
        record Shop(long id, List<Item> items) {}

        PjsClient client = PjsClient.of();
        try (LiveDocument page = client.load(url)) {
            screen.show(page.when("/items/0", Item.class).join()); // as soon as it is final
            screen.show(page.when("", Shop.class).join());
        }

        PjsRequest request = PjsRequest.builder(url)
                .header("Authorization", "Bearer my-key")
                .rule("$.items[0:20].name=critical")
                .minPriority(Priority.CRITICAL)
                .build();
        try (LiveDocument page = client.load(request)) {
            screen.show(page.done().join()); // the names
            screen.show(page.more().join()); // all of it
        }
    }

    private static String post(String path, String json, String pointer) {
        PjsRequest request = PjsRequest.builder(server.uri().resolve(path))
                .body(Document.of(json))
                .build();
        return CLIENT.load(request).when(pointer, String.class).join();
    }

    private static PjsException failureOf(PjsRequest.Builder request) {
        Throwable thrown =
                catchThrowable(() -> CLIENT.load(request.build()).done().join());
        assertThat(thrown).hasCauseInstanceOf(PjsException.class);
        return (PjsException) thrown.getCause();
    }
}
