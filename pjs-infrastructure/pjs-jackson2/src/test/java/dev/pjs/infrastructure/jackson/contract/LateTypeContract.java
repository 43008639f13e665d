package dev.pjs.infrastructure.jackson.contract;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonView;
import dev.pjs.frame.LiveStream;
import dev.pjs.frame.PartFailedException;
import dev.pjs.priority.JsonPriority;
import dev.pjs.priority.Priority;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.reactivestreams.FlowAdapters;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Which types are late, how a user adds one, and what context their code sees. */
@SuppressWarnings({"UnusedMethod", "UnusedVariable"}) // Jackson reads them
abstract class LateTypeContract {
    private static final ThreadLocal<String> USER = new ThreadLocal<>();

    private final Jackson jackson;
    private final Mapper pjs;

    LateTypeContract(Jackson jackson) {
        this.jackson = jackson;
        this.pjs = Mapper.of(jackson.pjsMapper());
    }

    @Test
    void callablesAndPlainFutures() throws InterruptedException {
        record Page(Future<String> a, FutureTask<String> b, Callable<Integer> c) {}
        FutureTask<String> task = new FutureTask<>(() -> "t");
        Callable<Integer> runsTheTask = () -> {
            task.run();
            return 1;
        };

        assertThat(pjs.gather(new Page(task, task, runsTheTask))).hasToString("{\"a\":\"t\",\"b\":\"t\",\"c\":1}");
    }

    @Test
    void aCallableWithGettersIsData() throws InterruptedException {
        record Job(int id) implements Callable<String> {
            @Override
            public String call() {
                throw new AssertionError("called");
            }
        }

        assertThat(pjs.gather(new Job(1))).hasToString("{\"id\":1}");
    }

    @Test
    void aFailureIsThrownWithItsCause() {
        IOException cause = new IOException("no database");
        Callable<String> failing = () -> {
            throw cause;
        };

        for (Object source : List.of(failing, Mono.error(cause), Flux.error(cause))) {
            assertThatThrownBy(() -> pjs.gather(Map.of("a", source)))
                    .isInstanceOf(PartFailedException.class)
                    .hasMessageContaining("'/a'")
                    .cause()
                    .isSameAs(cause);
        }
    }

    @Test
    void reactorsTypesNeedNoRegistration() throws InterruptedException {
        record Page(
                Mono<Integer> a,
                Mono<Integer> b,
                Flux<Integer> c,
                Publisher<Integer> d,
                @JsonFormat(shape = JsonFormat.Shape.STRING) Flux<String> e,
                Object f) {}

        assertThat(pjs.gather(new Page(
                        Mono.just(1),
                        Mono.empty(),
                        Flux.range(1, 2),
                        Flux.just(3),
                        Flux.just("a", "b"),
                        Mono.just(4).map(n -> n + 1))))
                .hasToString("{\"a\":1,\"b\":null,\"c\":[1,2],\"d\":[3],\"e\":\"ab\",\"f\":5}");
    }

    @Test
    void aMonoIsSubscribedToOnlyIfWantedAndIsCancelledWithItsReader() {
        record Page(@JsonPriority(JsonPriority.LOW) Mono<Object> a) {}
        List<String> events = new ArrayList<>();
        Page page = new Page(
                Mono.never().doOnSubscribe(any -> events.add("subscribed")).doOnCancel(() -> events.add("cancelled")));

        pjs.stream(page).minPriority(Priority.HIGH).start().close();
        assertThat(events).isEmpty();

        pjs.stream(page).start().close();
        assertThat(events).containsExactly("subscribed", "cancelled");
    }

    record Promise<T>(T value) {}

    record Cursor<T>(List<T> rows) {}

    @Test
    void aUserRegistersTypesAndKeepsTheWritersSettings() throws InterruptedException {
        record Row(int id, @JsonView(String.class) String secret) {}
        record Page(
                @JsonFormat(shape = JsonFormat.Shape.STRING) Promise<Long> a, Cursor<Row> b) {}
        jackson.useView(Integer.class);
        Mapper before = Mapper.of(jackson.pjsMapper());
        Page page = new Page(new Promise<>(7L), new Cursor<>(List.of(new Row(1, "s"))));

        Mapper after = before.withLateValue(Promise.class, (Promise<?> promise) -> completedFuture(promise.value()))
                .withLateItems(
                        Cursor.class,
                        (Cursor<?> cursor) -> FlowAdapters.toFlowPublisher(Flux.fromIterable(cursor.rows())));

        assertThat(after.gather(page)).hasToString("{\"a\":\"7\",\"b\":[{\"id\":1}]}");
        assertThat(before.gather(page)).hasToString(jackson.write(page));
    }

    @Test
    void eachCallCanGiveReactorItsContext() throws InterruptedException {
        Mono<String> user = Mono.deferContextual(context -> Mono.just(context.get("user")));

        for (String name : List.of("a", "b")) {
            Mapper forRequest = pjs.withLateValue(
                    Mono.class,
                    (Mono<?> mono) -> mono.contextWrite(context -> context.put("user", name))
                            .toFuture());

            assertThat(forRequest.gather(List.of(user))).hasToString("[\"" + name + "\"]");
        }
    }

    static final class WhoAmI {
        public String getUser() {
            return USER.get();
        }
    }

    @Test
    void suppliersStartsAndSerializersSeeTheContext() throws InterruptedException {
        Mapper forRequest = pjs.withContext(task -> () -> {
            String before = USER.get();
            USER.set("u");
            try {
                task.run();
            } finally {
                USER.set(before);
            }
        });
        Supplier<String> supplier = USER::get;
        Callable<String> callable = USER::get;
        List<Object> page = List.of(
                supplier,
                callable,
                Mono.fromSupplier(supplier),
                Flux.defer(() -> Flux.just(USER.get())),
                completedFuture(new WhoAmI()));

        assertThat(forRequest.gather(page)).hasToString("[\"u\",\"u\",\"u\",[\"u\"],{\"user\":\"u\"}]");
        assertThat(pjs.gather(List.of(supplier))).hasToString("[null]");
    }

    @Test
    void aStreamOfManySlowSuppliersDelaysNoOther() throws InterruptedException {
        CountDownLatch running = new CountDownLatch(16);
        Callable<Object> slow = () -> {
            running.countDown();
            return new CompletableFuture<>().get();
        };

        try (LiveStream greedy = pjs.stream(Collections.nCopies(1000, slow))) {
            greedy.start();
            running.await();

            assertThat(pjs.gather(List.of((Supplier<Integer>) () -> 1))).hasToString("[1]");
        }
    }
}
