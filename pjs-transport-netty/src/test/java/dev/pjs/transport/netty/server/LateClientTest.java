package dev.pjs.transport.netty.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.application.document.DocumentStore;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.frame.Draft;
import dev.pjs.frame.Status;
import dev.pjs.infrastructure.client.LiveDocument;
import dev.pjs.infrastructure.client.PjsClient;
import dev.pjs.infrastructure.client.PjsException;
import dev.pjs.infrastructure.jackson.PjsMapper;
import dev.pjs.priority.JsonPriority;
import dev.pjs.priority.Priority;
import dev.pjs.testing.Streams;
import dev.pjs.transport.netty.LogCapture;
import dev.pjs.transport.netty.server.JavaClientTest.Transport;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SubmissionPublisher;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The Java client against the real server, on documents whose values come late. */
class LateClientTest {
    record Page(
            @JsonPriority(JsonPriority.HIGH) int version,
            CompletableFuture<String> slow,
            Flow.Publisher<Integer> rows,
            @JsonFormat(shape = JsonFormat.Shape.STRING) Flow.Publisher<String> text) {}

    /** What one reader's document is made from. */
    private static final class Sources {
        final int version = VERSIONS.incrementAndGet();
        final CompletableFuture<String> slow = new CompletableFuture<>();
        final SubmissionPublisher<Integer> rows = new SubmissionPublisher<>(Runnable::run, 8);
        final SubmissionPublisher<String> text = new SubmissionPublisher<>(Runnable::run, 8);

        void finish() {
            slow.complete("done");
            rows.close();
            text.close();
        }

        String finished() {
            return "{\"version\":" + version + ",\"slow\":\"done\",\"rows\":[],\"text\":\"\"}";
        }
    }

    private static final AtomicInteger VERSIONS = new AtomicInteger();
    private static final BlockingQueue<Sources> OPENED = new LinkedBlockingQueue<>();
    private static final PjsMapper MAPPER = PjsMapper.of(new ObjectMapper());
    private static final PjsClient CLIENT =
            PjsClient.builder().retries(1).retryDelay(Duration.ofMillis(1)).build();
    private static PjsServer server;

    private final Semaphore frames = new Semaphore(0);

    @BeforeAll
    static void start() throws IOException {
        DocumentStore store = new DocumentStore() {
            @Override
            public Optional<Draft> draft(String path) {
                Sources made = new Sources();
                OPENED.add(made);
                return Optional.of(MAPPER.draft(new Page(made.version, made.slow, made.rows, made.text)));
            }

            @Override
            public List<Listing> list(int most) {
                return List.of();
            }

            @Override
            public Optional<Version> find(String path) {
                return Optional.empty();
            }
        };
        server = PjsServer.start(
                Settings.DEFAULTS.with(Setting.PORT, "0").with(Setting.ACCESS_LOG, "false"),
                binder -> binder.bind(DocumentStore.class).toInstance(store));
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    /** Returns once the part at hand has arrived, by when the server has subscribed to the others. */
    private LiveDocument load(Transport transport, URI host) {
        LiveDocument page = CLIENT.load(transport
                .served(host, "page")
                .onFrame((document, frame) -> frames.release())
                .build());
        page.when("/version", Integer.class).join();
        return page;
    }

    private void until(BooleanSupplier seen) throws InterruptedException {
        while (!seen.getAsBoolean()) {
            frames.acquire();
        }
    }

    private static boolean holds(LiveDocument page, String pointer, String json) {
        return page.snapshot(pointer).map(String::valueOf).equals(Optional.of(json));
    }

    @ParameterizedTest
    @EnumSource
    void eachPartIsUsableAsItComes(Transport transport) throws Exception {
        try (LiveDocument page = load(transport, server.uri())) {
            Sources sources = OPENED.take();
            sources.rows.submit(1);
            sources.text.submit("ž\uD83E");
            until(() -> holds(page, "/rows", "[1]") && holds(page, "/text", "\"ž\""));
            assertThat(List.of("/slow", "/rows", "/text")).allMatch(part -> page.status(part) == Status.LOADING);

            sources.text.submit("\uDDED");
            sources.text.close();
            assertThat(page.when("/text", String.class).join()).isEqualTo("ž🧭");
            sources.rows.submit(2);
            sources.finish();

            assertThat(page.done().join().toString()).contains("\"slow\":\"done\",\"rows\":[1,2]");
        }
    }

    @ParameterizedTest
    @EnumSource
    void f4AFailedPartFailsAloneAndKeepsWhatCame(Transport transport) throws Exception {
        try (LogCapture log = LogCapture.ofApplication();
                LiveDocument page = load(transport, server.uri())) {
            Sources sources = OPENED.take();
            sources.rows.submit(1);
            until(() -> holds(page, "/rows", "[1]"));
            sources.rows.closeExceptionally(new IllegalStateException("secret"));

            PjsException failure = (PjsException)
                    catchThrowable(page.when("/rows", List.class)::join).getCause();
            assertThat(failure.kind()).isEqualTo(PjsException.Kind.SERVER);
            assertThat(failure).hasMessageContaining("/rows").hasMessageNotContaining("secret");
            sources.finish();

            assertThat(page.when("/slow", String.class).join()).isEqualTo("done");
            assertThatThrownBy(page.done()::join).hasMessageContaining("part_failed");
            assertThat(page.snapshot("/rows").orElseThrow()).hasToString("[1]");
            assertThat(OPENED).isEmpty();
            assertThat(log.exceptions.take()).hasStackTraceContaining("secret");
        }
    }

    @ParameterizedTest
    @EnumSource
    void aDroppedStreamStartsAgainAndMixesNothing(Transport transport) throws Exception {
        try (CuttingRelay relay = new CuttingRelay(server.uri(), 4000);
                LiveDocument page = load(transport, relay.uri())) {
            Sources first = OPENED.take();
            first.rows.submit(1);
            until(() -> holds(page, "/rows", "[1]"));
            first.text.submit(Streams.array(5000, i -> i * 7919));

            Sources second = OPENED.take();
            second.finish();

            assertThat(page.done().join()).hasToString(second.finished());
            assertThatThrownBy(first.slow::join).isInstanceOf(CancellationException.class);
        }
    }

    @ParameterizedTest
    @EnumSource
    void moreStartsAgainAndClosingCancels(Transport transport) throws Exception {
        LiveDocument page = CLIENT.load(transport
                .served(server.uri(), "page")
                .minPriority(Priority.HIGH)
                .build());
        page.done().join();
        assertThatThrownBy(OPENED.take().slow::join).isInstanceOf(CancellationException.class);
        CompletableFuture<?> all = page.more();
        Sources second = OPENED.take();
        second.finish();
        assertThat(all.join()).hasToString(second.finished());

        load(transport, server.uri()).close();

        assertThatThrownBy(OPENED.take().slow::join).isInstanceOf(CancellationException.class);
    }
}
