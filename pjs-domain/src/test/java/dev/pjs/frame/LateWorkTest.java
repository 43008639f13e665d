package dev.pjs.frame;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.Pjs;
import dev.pjs.document.JsonPointer;
import dev.pjs.priority.Priority;
import dev.pjs.testing.Streams;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** When the work behind late values begins and ends, and how many threads it may hold. */
class LateWorkTest {
    private static Draft holding(Late value) {
        return Draft.of("{\"a\":null}").with("/a", value);
    }

    private static void drain(LiveStream stream) {
        while (stream.poll() != null) {
            // Only the side effects matter.
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"supplier", "future", "supplier in a stage"})
    void oneStreamHoldsFewThreads(String kind) {
        List<Runnable> running = new ArrayList<>();
        Late supplier = Late.lazy(() -> "1", running::add, Draft::of);
        Map<JsonPointer, Late> late = new HashMap<>();
        for (int i = 0; i < 100; i++) {
            late.put(
                    JsonPointer.of("/" + i + "/a"),
                    switch (kind) {
                        case "supplier" -> supplier;
                        case "future" -> Late.future(new FutureTask<>(() -> "1"), running::add, Draft::of);
                        default ->
                            Late.value(
                                    completedFuture(supplier),
                                    inner -> Draft.of("null").with("", inner));
                    });
        }

        try (LiveStream stream = Pjs.of().stream(
                Draft.of(Streams.array(100, i -> "{\"a\":null}")).with(late))) {
            drain(stream);

            assertThat(running).hasSize(16);
        }
    }

    @Test
    void aHeartbeatThatCannotBeWrittenInterruptsTheSupplier() throws InterruptedException {
        CountDownLatch began = new CountDownLatch(1);
        CountDownLatch interrupted = new CountDownLatch(1);
        Late slow = Late.call(
                () -> {
                    try {
                        began.countDown();
                        return new CompletableFuture<String>().get();
                    } finally {
                        interrupted.countDown();
                    }
                },
                task -> new Thread(task).start(),
                Draft::of);
        OutputStream leavesWhileWaiting = new OutputStream() {
            @Override
            public void write(byte[] frame) {}

            @Override
            public void write(int heartbeat) throws IOException {
                if (heartbeat == '\n' && began.getCount() == 0) {
                    throw new IOException("broken pipe");
                }
            }
        };

        assertThatThrownBy(() -> Pjs.of().stream(holding(slow)).writeTo(leavesWhileWaiting, Duration.ofMillis(1)))
                .hasMessage("broken pipe");
        interrupted.await();
    }

    @Test
    void deferredWorkBeginsOnlyIfWantedAndIsCancelled() {
        List<CompletableFuture<String>> begun = new ArrayList<>();
        Draft draft = holding(Late.<String>deferred(
                () -> {
                    begun.add(new CompletableFuture<>());
                    return begun.get(0);
                },
                Draft::of));

        drain(Pjs.of("$.a=low").stream(draft).minPriority(Priority.HIGH));
        assertThat(begun).isEmpty();

        Pjs.of().stream(draft).start().close();
        assertThat(begun).singleElement().matches(CompletableFuture::isCancelled);
    }

    @Test
    void aPlainFutureIsCancelledEvenIfNoThreadWaitedForIt() {
        FutureTask<String> future = new FutureTask<>(() -> "1");

        Pjs.of().stream(holding(Late.future(future, Runnable::run, Draft::of))).close();

        assertThat(future).isCancelled();
    }

    @Test
    void aPlainFutureFailsWithItsOwnCause() {
        IOException cause = new IOException("no database");
        FutureTask<String> future = new FutureTask<>(() -> {
            throw cause;
        });
        future.run();

        assertThatThrownBy(holding(Late.future(future, Runnable::run, Draft::of))::gather)
                .cause()
                .isSameAs(cause);
    }
}
