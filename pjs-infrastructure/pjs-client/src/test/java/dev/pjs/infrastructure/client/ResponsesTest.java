package dev.pjs.infrastructure.client;

import static dev.pjs.infrastructure.client.MockServer.CLIENT;
import static dev.pjs.infrastructure.client.MockServer.NDJSON;
import static dev.pjs.infrastructure.client.MockServer.begin;
import static dev.pjs.infrastructure.client.MockServer.failureOf;
import static dev.pjs.infrastructure.client.MockServer.fastRetries;
import static dev.pjs.infrastructure.client.MockServer.frames;
import static dev.pjs.infrastructure.client.MockServer.text;
import static dev.pjs.testing.Streams.array;
import static dev.pjs.testing.Streams.flat;
import static dev.pjs.testing.Streams.lines;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.Pjs;
import dev.pjs.document.Document;
import dev.pjs.document.Limits;
import dev.pjs.frame.Encoding;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Plan;
import dev.pjs.frame.Status;
import dev.pjs.infrastructure.client.MockServer.Responder;
import dev.pjs.infrastructure.client.PjsException.Kind;
import dev.pjs.priority.Priority;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is sent, and how each kind of answer is read. */
class ResponsesTest {
    private static final String JSON = "{\"s\":\"ž語🧭\"}";
    private static final List<String> FRAMES = lines(flat(JSON));

    /** A socket may join what was sent apart, so this hands the readers exact pieces. */
    private static ResponseInputStream inPieces(String text, int size) {
        ByteBuffer rest = ByteBuffer.wrap(text.getBytes(UTF_8));
        ResponseInputStream input = new ResponseInputStream(Duration.ofDays(1));
        input.pullWith(() -> {
            int count = Math.min(size, rest.remaining());
            if (count == 0) {
                input.end(null);
            } else {
                input.deliver(List.of(rest.slice(rest.position(), count)));
                rest.position(rest.position() + count);
            }
        });
        return input;
    }

    private static List<String> all(FrameSource frames) throws IOException {
        List<String> read = new ArrayList<>();
        for (Frame frame = frames.read(); frame != null; frame = frames.read()) {
            read.add(frame.toString());
        }
        return read;
    }

    private static String events(List<String> frames, String lineEnd) {
        return frames.stream()
                .map(frame -> "data: " + frame + "\nid: a:1\n\n:\n\nevent: ping\ndata: no frame\n\n")
                .collect(Collectors.joining())
                .replace("\n", lineEnd);
    }

    @ParameterizedTest
    @ValueSource(strings = {"\n", "\r\n", "\r"})
    void c2EventsMayBeCutAtEveryByte(String lineEnd) throws IOException {
        List<String> twoLines = FRAMES.stream()
                .map(frame -> frame.replaceFirst(",", ",\ndata:"))
                .toList();
        String text = '\uFEFF' + events(twoLines, lineEnd) + "data: " + FRAMES.get(0) + lineEnd;
        for (int size : List.of(1, 3, 100)) {
            assertThat(all(new SseFrameReader(inPieces(text, size), Limits.DEFAULT)))
                    .isEqualTo(FRAMES);
        }
    }

    @Test
    void c2LinesMayBeCutAtEveryByteWithTwoStreamsAtOnce() throws IOException {
        FrameSource one = FrameSource.ofLines(inPieces(String.join("\n\n", FRAMES), 1), Limits.DEFAULT);
        FrameSource other = FrameSource.ofLines(inPieces(String.join("\r\n", FRAMES), 1), Limits.DEFAULT);
        for (String frame : FRAMES) {
            assertThat(one.read()).hasToString(frame);
            assertThat(other.read()).hasToString(frame);
        }
        assertThat(one.read()).isNull();
    }

    @Test
    void c3AHugeFrameComesInSmallPieces() throws IOException {
        String json = array(300_000, i -> i % 100);
        List<String> frames =
                lines(Pjs.builder().frameBytes(1 << 20).rule("$=low").build().plan(json.getBytes(UTF_8)));

        assertThat(frames).hasSize(3);
        assertThat(all(new SseFrameReader(inPieces(events(frames, "\n"), 1024), Limits.DEFAULT)))
                .isEqualTo(frames);
        assertThat(all(FrameSource.ofLines(inPieces(String.join("\n", frames), 1024), Limits.DEFAULT)))
                .isEqualTo(frames);
        try (MockServer server = new MockServer(frames(frames))) {
            assertThat(server.load().when("", int[].class).join())
                    .hasSize(300_000)
                    .endsWith(99);
        }
    }

    @Test
    void theRequestKeepsItsQueryAndCarriesOptionsAndHeaders() {
        try (MockServer server = new MockServer(text(200, "Text/Event-Stream; charset=utf-8", events(FRAMES, "\n")))) {
            PjsRequest request = PjsRequest.builder(URI.create(server.url() + "?sig=a%2Fb+c&priority=1#top"))
                    .rule("$['a&b']=high")
                    .strategy("flat")
                    .frameBytes(2048)
                    .minPriority(Priority.LOW)
                    .header("X-Tag", "1")
                    .header("x-tag", "2")
                    .serverSentEvents()
                    .build();

            assertThat(CLIENT.load(request).done().join()).hasToString(JSON);
            assertThat(server.queries())
                    .containsExactly(
                            "sig=a%2Fb+c&priority=1&pjs_strategy=flat&pjs_frame_bytes=2048&pjs_priority=25&pjs_format=sse"
                                    + "&pjs_rule=%24%5B%27a%26b%27%5D%3D80");
            assertThat(server.requests.get(0).headers().get("X-Tag")).containsExactly("1", "2");
            assertThat(server.requests.get(0).headers().getFirst("Accept")).startsWith("text/event-stream");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {JSON, "null", "19.90", "[{\"type\":\"skeleton\",\"seq\":0}]"})
    void plainJsonWorksToo(String json) {
        try (MockServer server = new MockServer(text(200, "application/json", ' ' + json + '\n'))) {
            LiveDocument plain = server.load();

            assertThat(plain.done().join()).hasToString(json);
            assertThat(plain.status("/missing")).isEqualTo(Status.ABSENT);
        }
    }

    @Test
    void formatJsonMayMeanFramesOrBeAnotherServersOwn() {
        try (MockServer server = new MockServer(
                text(200, "application/json", FRAMES.toString()), text(200, "application/json", "[{}]"))) {
            URI url = URI.create(server.url() + "?format=json");

            assertThat(CLIENT.load(url).done().join()).hasToString(JSON);
            assertThat(CLIENT.load(url).done().join()).hasToString("[{}]");
        }
    }

    @Test
    void aProblemDocumentGivesStatusCodeAndDetailButNeverTheQuery() {
        String problem = "{\"code\":\"not_found\",\"detail\":\"there is no such shop\"}";
        try (MockServer server = new MockServer(text(404, "application/problem+json", problem))) {
            PjsException refusal = failureOf(
                    CLIENT.load(URI.create(server.url() + "?ticket=secret")).done(), Kind.HTTP);

            assertThat(refusal).hasMessage(server.url() + ": HTTP 404 (not_found): there is no such shop");
            assertThat(refusal.status()).hasValue(404);
            assertThat(refusal.code()).contains("not_found");
            assertThat(server.requests).hasSize(1);
        }
    }

    @Test
    void whatIsNotAStreamIsAProtocolErrorAndIsNotAskedForAgain() {
        Plan operations = Pjs.builder().encoding(Encoding.JSON_PATCH).build().plan(JSON.getBytes(UTF_8));
        Map.<String, Responder>of(
                        "'text/html', is neither frames nor JSON", text(200, "text/html", "<html>"),
                        "line 2", frames(List.of(FRAMES.get(0), "oops")),
                        "expected seq 1", frames(List.of(FRAMES.get(0), FRAMES.get(2))),
                        "json-patch", frames(lines(operations)),
                        "no \"code\"", frames(List.of("{\"type\":\"error\",\"seq\":0}")),
                        "not valid gzip", encoded("gzip"),
                        "'br'", encoded("br"))
                .forEach((words, answer) -> {
                    try (MockServer server = new MockServer(answer)) {
                        assertThat(failureOf(server.load().done(), Kind.PROTOCOL))
                                .hasMessageContaining(words);
                        assertThat(server.requests).hasSize(1);
                    }
                });
    }

    private static Responder encoded(String coding) {
        return exchange -> {
            exchange.getResponseHeaders().add("Content-Encoding", coding);
            frames(FRAMES).give(exchange);
        };
    }

    @ParameterizedTest
    @ValueSource(strings = {NDJSON, "text/event-stream", "application/json"})
    void anEndlessAnswerMeetsTheLimit(String type) {
        PjsClient client =
                fastRetries().limits(Limits.DEFAULT.withMaxDocumentBytes(1000)).build();
        try (MockServer server = new MockServer(exchange -> {
            OutputStream out = begin(exchange, type);
            while (true) {
                out.write("data:".repeat(1000).getBytes(UTF_8));
            }
        })) {
            assertThat(failureOf(client.load(server.url()).done(), Kind.LIMIT))
                    .hasMessageContaining("max_document_bytes");
        }
    }

    @Test
    void aRedirectTakesHeadersOnlyToTheSameOriginAndNeverABody() {
        try (MockServer elsewhere = new MockServer(frames(FRAMES));
                MockServer server =
                        new MockServer(movedTo("/next"), movedTo(elsewhere.url().toString()));
                MockServer loops = new MockServer(movedTo("/doc"))) {
            PjsRequest.Builder request = server.request().header("Authorization", "Bearer key");

            assertThat(CLIENT.load(request.build()).done().join()).hasToString(JSON);
            assertThat(server.requests.get(1).headers().getFirst("Authorization"))
                    .isEqualTo("Bearer key");
            assertThat(elsewhere.requests.get(0).headers().getFirst("Authorization"))
                    .isNull();
            failureOf(CLIENT.load(request.body(Document.of("1")).build()).done(), Kind.HTTP);
            assertThat(elsewhere.requests).hasSize(1);
            assertThat(failureOf(loops.load().done(), Kind.HTTP).status()).hasValue(307);
        }
    }

    private static Responder movedTo(String location) {
        return exchange -> {
            exchange.getResponseHeaders().add("Location", location);
            exchange.sendResponseHeaders(307, -1);
        };
    }

    @Test
    void aBadRequestIsRefusedAtOnce() {
        PjsRequest.Builder socket = PjsRequest.builder(URI.create("ws://127.0.0.1/ws"));

        assertThatThrownBy(() -> PjsRequest.builder(URI.create("shop.json"))).hasMessageContaining("http://HOST");
        assertThatThrownBy(socket::build).hasMessageContaining("exactly one of");
        assertThatThrownBy(() -> socket.header("Authorization", "secret\n"))
                .hasMessageContaining("Authorization")
                .hasMessageNotContaining("secret");
        assertThatThrownBy(() -> PjsClient.builder().idleTimeout(Duration.ZERO)).hasMessageContaining("idleTimeout");
    }
}
