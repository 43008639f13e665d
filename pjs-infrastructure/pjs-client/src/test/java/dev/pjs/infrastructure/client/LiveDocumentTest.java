package dev.pjs.infrastructure.client;

import static dev.pjs.infrastructure.client.MockServer.CLIENT;
import static dev.pjs.infrastructure.client.MockServer.NDJSON;
import static dev.pjs.infrastructure.client.MockServer.begin;
import static dev.pjs.infrastructure.client.MockServer.failureOf;
import static dev.pjs.infrastructure.client.MockServer.fastRetries;
import static dev.pjs.infrastructure.client.MockServer.frames;
import static dev.pjs.infrastructure.client.MockServer.send;
import static dev.pjs.testing.Streams.array;
import static dev.pjs.testing.Streams.flat;
import static dev.pjs.testing.Streams.lines;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import dev.pjs.document.Document;
import dev.pjs.document.JsonData;
import dev.pjs.frame.Plan;
import dev.pjs.frame.ResumePoint;
import dev.pjs.frame.Status;
import dev.pjs.infrastructure.client.MockServer.Responder;
import dev.pjs.infrastructure.client.PjsException.Kind;
import dev.pjs.priority.Priority;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a program sees of a document while it loads. */
class LiveDocumentTest {
    record Item(String name, BigDecimal price) {}

    record Account(long id, Integer balance, Boolean blocked) {}

    record Person(String firstName) {}

    private static final String SHOP =
            "{\"id\":7,\"note\":null,\"items\":[{\"name\":\"Lamp\",\"price\":19.90,\"new\":true},{\"name\":\"Desk\",\"price\":120}]}";
    private static final Plan PLAN = flat(SHOP, "$.id=critical", "$.items[*].name=high");
    private static final List<String> FRAMES = lines(PLAN);

    private static Responder holdingBack(List<String> frames, int first, CountDownLatch rest) {
        return exchange -> {
            OutputStream out = begin(exchange, NDJSON);
            send(out, frames.subList(0, first));
            rest.await();
            send(out, frames.subList(first, frames.size()));
        };
    }

    @Test
    void theFirstScreenIsThereWhileTheTailIsHeldBack() {
        CountDownLatch tail = new CountDownLatch(1);
        try (MockServer server = new MockServer(holdingBack(FRAMES, 3, tail))) {
            LiveDocument shop = server.load();
            CompletableFuture<List<Item>> items = shop.when("/items", new TypeReference<List<Item>>() {});

            assertThat(shop.when("/items/1/name", String.class).join()).isEqualTo("Desk");
            assertThat(shop.when("/id", int.class).join()).isEqualTo(7);
            assertThat(shop.snapshot("/items/0", Item.class)).contains(new Item("Lamp", null));
            assertThat(shop.length("/items")).hasValue(2);
            assertThat(shop.status("/items")).isEqualTo(Status.LOADING);
            assertThat(items).isNotDone();
            failureOf(shop.when("/items/2", Item.class), Kind.ABSENT);
            JsonData early = shop.snapshot("").orElseThrow();
            tail.countDown();

            assertThat(items.join())
                    .containsExactly(
                            new Item("Lamp", new BigDecimal("19.90")), new Item("Desk", new BigDecimal("120")));
            assertThat(shop.when("/note", String.class).join()).isNull();
            assertThat(shop.done().join()).hasToString(SHOP);
            assertThat(shop.when("", JsonData.class).join()).hasToString(SHOP);
            assertThat(early).hasToString("{\"id\":7,\"items\":[{\"name\":\"Lamp\"},{\"name\":\"Desk\"}]}");
        }
    }

    @Test
    void a3NoPlaceholderStandsInForAValue() {
        record Primitives(long id, int balance) {}
        List<String> frames = lines(flat("{\"id\":1,\"balance\":250,\"blocked\":true}", "$.id=high"));
        try (MockServer server = new MockServer(holdingBack(frames, 2, new CountDownLatch(1)));
                LiveDocument account = server.load()) {
            account.when("/id", Long.class).join();

            assertThat(account.snapshot("", Account.class)).contains(new Account(1, null, null));
            assertThatThrownBy(() -> account.snapshot("", Primitives.class))
                    .isInstanceOf(PjsException.class)
                    .hasMessageContaining("balance");
        }
    }

    @Test
    void a5NumbersStayExactOrAreRefused() {
        try (MockServer server = new MockServer(frames(lines(flat("[9007199254740993,19.90,1e400]"))))) {
            LiveDocument numbers = server.load();

            assertThat(numbers.when("", Object.class).join())
                    .isEqualTo(List.of(9007199254740993L, new BigDecimal("19.90"), new BigDecimal("1e400")));
            assertThat(numbers.when("/1", JsonNode.class).join().toString()).isEqualTo("19.90");
            assertThat(failureOf(numbers.when("/1", Integer.class), Kind.BINDING))
                    .hasMessageContainingAll("\"/1\"", "Integer");
            failureOf(numbers.when("/0", Integer.class), Kind.BINDING);
        }
    }

    @Test
    void theUsersMapperBinds() {
        ObjectMapper mapper = new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);
        try (MockServer server = new MockServer(frames(lines(flat("{\"first_name\":\"Ada\"}"))))) {
            LiveDocument person = fastRetries().mapper(mapper).build().load(server.url());

            assertThat(person.when("", Person.class).join()).isEqualTo(new Person("Ada"));
        }
    }

    @Test
    void aStageMayWaitForTheSameLoadAfterAValueOrAFailure() {
        CountDownLatch start = new CountDownLatch(1);
        try (MockServer server = new MockServer(holdingBack(FRAMES, 0, start))) {
            LiveDocument shop = server.load();
            var afterValue =
                    shop.when("/id", Integer.class).thenApply(id -> shop.done().join());
            var afterFailure = shop.when("/items/5", Item.class)
                    .handle((item, absent) -> shop.done().join());
            start.countDown();

            assertThat(afterValue.join()).hasToString(SHOP);
            assertThat(afterFailure.join()).hasToString(SHOP);
        }
    }

    @Test
    void cancellingOneFutureLeavesTheOthers() {
        CountDownLatch start = new CountDownLatch(1);
        try (MockServer server = new MockServer(holdingBack(FRAMES, 0, start))) {
            LiveDocument shop = server.load();
            CompletableFuture<Integer> id = shop.when("/id", Integer.class);
            shop.when("/id", Integer.class).cancel(true);
            shop.done().cancel(true);
            start.countDown();

            assertThat(id.join()).isEqualTo(7);
            assertThat(shop.done().join()).hasToString(SHOP);
        }
    }

    @Test
    void f4AFailedPartFailsAloneAndTheStreamGoesOn() {
        List<String> frames = List.of(
                "{\"type\":\"skeleton\",\"v\":1,\"seq\":0,\"priority\":255,\"data\":{}}",
                "{\"type\":\"error\",\"seq\":1,\"code\":\"late\",\"message\":\"no stock figures\",\"path\":\"/stock\"}",
                "{\"type\":\"patch\",\"seq\":2,\"priority\":50,\"path\":\"\",\"data\":{\"id\":7}}",
                "{\"type\":\"complete\",\"seq\":3,\"partial\":true}");
        try (MockServer server = new MockServer(frames(frames))) {
            LiveDocument shop = server.load();

            assertThat(failureOf(shop.when("/stock/0", Integer.class), Kind.SERVER)
                            .code())
                    .contains("late");
            assertThat(shop.when("/id", Integer.class).join()).isEqualTo(7);
            assertThat(failureOf(shop.done(), Kind.SERVER)).hasMessageContainingAll("/stock", "no stock figures");
            failureOf(shop.when("", Object.class), Kind.SERVER);
            assertThat(shop.status("/stock")).isEqualTo(Status.FAILED);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void moreFetchesWhatAMinimumPriorityLeftOut(boolean askedWhileLoading) {
        CountDownLatch start = new CountDownLatch(1);
        try (MockServer server = new MockServer(
                holdingBack(lines(PLAN.minPriority(Priority.HIGH)), 0, start),
                frames(lines(PLAN.after(new ResumePoint(PLAN.id(), 2)))))) {
            LiveDocument shop =
                    CLIENT.load(server.request().minPriority(Priority.HIGH).build());
            if (!askedWhileLoading) {
                start.countDown();
                assertThat(shop.done().join().toString()).doesNotContain("price");
                assertThat(shop.isPartial()).isTrue();
                failureOf(shop.when("/items/0", Item.class), Kind.PARTIAL);
            }
            CompletableFuture<Document> whole = shop.more();
            CompletableFuture<BigDecimal> price = shop.when("/items/0/price", BigDecimal.class);
            start.countDown();

            assertThat(whole.join()).hasToString(SHOP);
            assertThat(price.join()).hasToString("19.90");
            assertThat(shop.isPartial()).isFalse();
            assertThat(shop.more().join()).hasToString(SHOP);
            assertThat(server.queries())
                    .containsExactly(
                            "pjs_priority=80",
                            "pjs_priority=0&pjs_max_frames=999999999&pjs_after=" + PLAN.id() + "%3A2");
        }
    }

    @Test
    void aListenerThatThrowsFailsTheLoad() {
        try (MockServer server = new MockServer(frames(FRAMES))) {
            RuntimeException bug = new IllegalStateException("bug");
            LiveDocument shop = CLIENT.load(server.request()
                    .onFrame((document, frame) -> {
                        throw bug;
                    })
                    .build());

            assertThat(failureOf(shop.done(), Kind.ABORTED)).hasCause(bug);
            assertThat(server.requests).hasSize(1);
        }
    }

    @Test
    void c1NamesThatAreSpecialElsewhereAreOrdinary() {
        String json = "{\"__proto__\":{\"tier\":3},\"constructor\":{\"name\":\"x\"}}";
        try (MockServer server = new MockServer(frames(lines(flat(json, "$..tier=low"))))) {
            assertThat(server.load().done().join()).hasToString(json);
        }
    }

    @Test
    void c5ASlowListenerGetsEveryFrameOfAStreamThatHasClosed() {
        List<String> frames = lines(flat(array(30, i -> '"' + "x".repeat(1000) + '"')));
        CompletableFuture<Boolean> closed = new CompletableFuture<>();
        List<String> seen = new CopyOnWriteArrayList<>();
        try (MockServer server = new MockServer(exchange -> {
            exchange.getResponseHeaders().add("Connection", "close");
            frames(frames).give(exchange);
            exchange.close();
            closed.complete(true);
        })) {
            CLIENT.load(server.request()
                            .onFrame((document, frame) -> {
                                closed.join();
                                seen.add(frame.toString());
                            })
                            .build())
                    .done()
                    .join();

            assertThat(seen).hasSize(32).isEqualTo(frames);
        }
    }

    @Test
    void c6ASecondLoadHasNothingOfTheFirst() {
        try (MockServer server = new MockServer(
                frames(lines(flat("{\"r\":[\"a\",\"b\"],\"old\":1}"))), frames(lines(flat("{\"r\":[\"z\"]}"))))) {
            server.load().done().join();

            assertThat(server.load().done().join()).hasToString("{\"r\":[\"z\"]}");
        }
    }
}
