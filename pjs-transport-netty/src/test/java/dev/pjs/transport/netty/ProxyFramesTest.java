package dev.pjs.transport.netty;

import static dev.pjs.testing.Streams.array;
import static dev.pjs.testing.Streams.auto;
import static dev.pjs.testing.Streams.lines;
import static dev.pjs.transport.netty.TestServer.assertProblem;
import static dev.pjs.transport.netty.TestUpstream.JSON;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.frame.Plan;
import dev.pjs.infrastructure.config.SettingsLoader;
import dev.pjs.testing.Needs;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An upstream's JSON, asked for as frames. */
@ExtendWith(NoLeaks.class)
class ProxyFramesTest {
    private static final String NDJSON = "application/pjs+ndjson";
    private static final String DOCUMENT =
            "{\"reviews\":" + array(14_000, i -> i) + ",\"name\":\"Lamp\",\"price\":19.90}";
    private static final int LIMIT = 100_000;

    private static final TestUpstream UPSTREAM = new TestUpstream();
    private static final TestServer PROXY = UPSTREAM.proxy(
            "max_document_bytes=" + LIMIT,
            "upstream.own_parameters=encoding",
            "upstream.rules=/**\n$.reviews=low\n/products/{id}\n$.name=critical\n$.price=high");

    @BeforeEach
    void serveTheDocument() {
        UPSTREAM.calls.clear();
        UPSTREAM.handler = call -> call.answer(JSON, DOCUMENT);
    }

    @AfterAll
    static void stop() throws IOException {
        PROXY.close();
        UPSTREAM.close();
    }

    @Test
    void rulesOfEveryFittingPatternComeBeforeTheRequests() throws Exception {
        assertThat(PROXY.get("/products/7?rule=$.price=20", "Accept", NDJSON)
                        .body()
                        .lines())
                .isEqualTo(lines(auto(DOCUMENT, "$.reviews=low", "$.name=critical", "$.price=high", "$.price=20")));
        assertThat(PROXY.get("/products/7/photos?format=ndjson").body().lines())
                .isEqualTo(lines(auto(DOCUMENT, "$.reviews=low")));
    }

    @Test
    void theManualsRulesAreRead(@TempDir Path folder) throws Exception {
        String yaml = Files.readString(Needs.PROJECT.resolve("docs/proxy.md")).split("```yaml\n|```\n", -1)[2];
        Settings settings =
                SettingsLoader.withFile(TestServer.settingsOf(), Files.writeString(folder.resolve("pjs.yaml"), yaml));

        try (TestServer proxy = new TestServer(null, settings.with(Setting.UPSTREAM_URL, UPSTREAM.url()))) {
            assertThat(proxy.get("/products/7/?format=ndjson").body().lines())
                    .isEqualTo(lines(auto(
                            DOCUMENT, "$..debug=background", "$.name=critical", "$.price=critical", "$.reviews=low")));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /a?x=%41+b&rule=$.name=high&y&priority=low&frame_bytes=2048&max_frames=9&strategy=flat&format=sse | /a?x=%41+b&y
            /a?after=0123456789abcdef:3                  | /a
            /a?after=cursor7&format=csv&encoding=utf8    | /a?after=cursor7&format=csv&encoding=utf8
            """)
    void streamOptionsStayHereAndTheUpstreamsParametersGoOn(String sent, String forwarded) throws Exception {
        assertThat(PROXY.get(sent, "Accept", NDJSON).body()).contains("\"type\":\"skeleton\"");
        assertThat(UPSTREAM.calls.take().line).isEqualTo("GET " + forwarded);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /a               | application/pjs+ndjson   | application/json                          | application/pjs+ndjson
            /a               | application/pjs+ndjson, application/json;q=0.9 | application/json    | application/pjs+ndjson
            /a               | text/event-stream        | text/event-stream, application/json;q=0.9 | text/event-stream
            /a?format=ndjson | text/html, */*           | application/json                          | application/pjs+ndjson
            /a?format=sse    | application/vnd.api+json | application/vnd.api+json                  | text/event-stream
            /a               | text/*                   | text/*                                    | application/json
            /a               | image/png                | image/png                                 | application/json
            """)
    void theUpstreamIsAskedForJson(String target, String accept, String forwarded, String answered) throws Exception {
        assertThat(header(PROXY.get(target, "Accept", accept), "Content-Type")).isEqualTo(answered);
        assertThat(UPSTREAM.calls.take().headers).containsEntry("Accept", forwarded);
    }

    @Test
    void theHeadersDescribeTheFrames() throws Exception {
        UPSTREAM.handler = call -> call.answer(
                JSON + "|ETag: \"v1\"|Vary: Cookie|Cache-Control: private, max-age=5|Set-Cookie: a=1|Set-Cookie: b=2"
                        + "|Accept-Ranges: bytes|Content-Digest: sha-256=:AA==:",
                DOCUMENT);

        for (String method : new String[] {"GET", "HEAD"}) {
            HttpResponse<String> frames = PROXY.send(method, "/a", null, "Accept", NDJSON, "Range", "bytes=0-9");

            assertThat(UPSTREAM.calls.take().headers).doesNotContainKey("Range");
            assertThat(frames.headers().map())
                    .doesNotContainKeys("Content-Length", "Content-Encoding", "Accept-Ranges", "Content-Digest");
            assertThat(header(frames, "Content-Type")).isEqualTo(NDJSON);
            assertThat(header(frames, "ETag")).startsWith("W/\"v1-");
            assertThat(header(frames, "PJS-Upstream-ETag")).isEqualTo("\"v1\"");
            assertThat(header(frames, "Vary")).isEqualTo("Cookie, Accept, Accept-Encoding, Last-Event-ID");
            assertThat(header(frames, "Cache-Control")).isEqualTo("private, max-age=5, no-transform");
            assertThat(frames.headers().allValues("Set-Cookie")).containsExactly("a=1", "b=2");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"v1\"", "W/\"v1\""})
    void onlyTheTagOfTheSameFramesRevalidates(String tag) throws Exception {
        UPSTREAM.handler = call -> {
            if (tag.equals(call.headers.get("If-None-Match"))) {
                call.say("HTTP/1.1 304 Not Modified|ETag: " + tag + "||");
            } else {
                call.answer(JSON + "|ETag: " + tag, DOCUMENT);
            }
        };
        String ofFrames = header(PROXY.get("/a?format=ndjson"), "ETag");

        HttpResponse<String> again = PROXY.get("/a?format=ndjson", "If-None-Match", "\"other\", " + ofFrames);

        assertThat(again.statusCode()).isEqualTo(304);
        assertThat(header(again, "ETag")).isEqualTo(ofFrames);
        assertThat(PROXY.get("/a", "If-None-Match", tag).statusCode()).isEqualTo(304);
        assertThat(PROXY.get("/a", "If-None-Match", ofFrames).statusCode()).isEqualTo(200);
        assertThat(PROXY.get("/a?format=ndjson", "If-None-Match", tag).statusCode())
                .isEqualTo(200);
        assertThat(PROXY.get("/a?format=sse", "If-None-Match", ofFrames).statusCode())
                .isEqualTo(200);
        assertThat(PROXY.get("/a?format=ndjson&priority=80", "If-None-Match", ofFrames)
                        .statusCode())
                .isEqualTo(200);
    }

    @Test
    void aStreamResumesForAsLongAsTheDocumentIsTheSame() throws Exception {
        Plan plan = auto(DOCUMENT, "$.reviews=low");

        assertThat(PROXY.get("/a?format=ndjson", "Last-Event-ID", plan.id() + ":2")
                        .body()
                        .lines())
                .isEqualTo(lines(plan).subList(3, plan.lastSeq() + 1));
        assertThat(UPSTREAM.calls.take().headers).doesNotContainKey("Last-Event-ID");
        assertThat(PROXY.get("/a?format=sse", "Last-Event-ID", plan.id() + ":end")
                        .statusCode())
                .isEqualTo(204);
        assertProblem(PROXY.get("/a?format=sse&priority=soon"), 400, "bad_request", "soon");
        assertThat(UPSTREAM.calls).isEmpty();
        assertProblem(PROXY.get("/a?format=sse&after=" + plan.id() + ":999"), 400, "bad_request", "last patch");

        UPSTREAM.handler = call -> call.answer(JSON, "[1]");
        assertThat(PROXY.get("/a?format=ndjson&after=" + plan.id() + ":2")
                        .body()
                        .lines())
                .isEqualTo(lines(auto("[1]")));
    }

    @Test
    void theAnswerToAPostBecomesFramesToo() throws Exception {
        UPSTREAM.handler = call ->
                call.answer("200 OK|Content-Type: application/graphql-response+json; charset=utf-8", call.body());

        assertThat(PROXY.post("/graphql", "{\"a\":1.0}", "Accept", NDJSON)
                        .body()
                        .lines())
                .isEqualTo(lines(auto("{\"a\":1.0}")));
    }

    @Test
    void aCompressedDocumentIsInflatedAndItsFramesCompressed() throws Exception {
        UPSTREAM.handler = call -> call.answer(JSON + "|Content-Encoding: gzip", gzip(DOCUMENT));

        HttpResponse<byte[]> frames = fetch("Accept-Encoding", "br;q=0.1, gzip");

        assertThat(UPSTREAM.calls.take().headers).containsEntry("Accept-Encoding", "gzip");
        assertThat(frames.headers().allValues("Content-Encoding")).containsExactly("gzip");
        assertThat(new String(new GZIPInputStream(new ByteArrayInputStream(frames.body())).readAllBytes(), UTF_8))
                .isEqualTo(PROXY.get("/a?format=ndjson").body())
                .startsWith("{\"type\":\"skeleton\"");
        assertThat(UPSTREAM.calls.take().headers).containsEntry("Accept-Encoding", "identity");
    }

    @ParameterizedTest
    @CsvSource({
        "declared, 0, ''",
        "declared, 1, too_large",
        "chunked, 0, ''",
        "chunked, 1, too_large",
        "chunked, 900000, too_large",
        "gzip, 0, ''",
        "gzip, 1, too_large"
    })
    void aDocumentPastTheLimitPassesThrough(String how, int excess, String reason) throws Exception {
        String document = '"' + "a".repeat(LIMIT - 2 + excess) + '"';
        byte[] sent = how.equals("gzip") ? gzip(document) : document.getBytes(UTF_8);
        UPSTREAM.handler = call -> {
            if (how.equals("chunked")) {
                call.say("HTTP/1.1 " + JSON + "|Transfer-Encoding: chunked||");
                call.chunk(sent);
                call.say("0||");
            } else {
                call.answer(JSON + (how.equals("gzip") ? "|Content-Encoding: gzip" : ""), sent);
            }
        };

        HttpResponse<byte[]> answer = fetch("Accept-Encoding", "identity");

        assertThat(header(answer, "PJS-Passed-Through")).isEqualTo(reason);
        assertThat(header(answer, "Content-Type")).isEqualTo(excess == 0 ? NDJSON : "application/json");
        assertThat(Arrays.equals(answer.body(), sent)).isEqualTo(excess > 0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            200 OK|Content-Type: application/json                        ; {"a":  ; invalid_json
            200 OK|Content-Type: application/json                        ; ''     ; invalid_json
            200 OK|Content-Type: application/json|Content-Encoding: gzip ; {}     ; invalid_coding
            200 OK|Content-Type: application/json|Content-Encoding: br   ; {}     ; unsupported_coding
            201 Created|Content-Type: application/json                   ; { }    ; ''
            404 Not Found|Content-Type: application/problem+json         ; { }    ; ''
            200 OK|Content-Type: text/html                               ; { }    ; ''
            """)
    void whatCannotBecomeFramesPassesThrough(String head, String body, String reason) throws Exception {
        UPSTREAM.handler = call -> call.answer(head + "|ETag: \"v1\"", body);

        HttpResponse<String> answer = PROXY.get("/a", "Accept", NDJSON);

        assertThat(head).startsWith(answer.statusCode() + " ").contains(header(answer, "Content-Type"));
        assertThat(answer.body()).isEqualTo(body);
        assertThat(header(answer, "ETag")).isEqualTo("\"v1\"");
        assertThat(header(answer, "PJS-Passed-Through")).isEqualTo(reason);
    }

    @Test
    void withoutMemoryADocumentPassesThroughAndTheMemoryComesBack() throws Exception {
        try (TestServer proxy = UPSTREAM.proxy("upstream.memory=32KiB")) {
            UPSTREAM.handler = call -> {
                call.say("HTTP/1.1 " + JSON + "||" + DOCUMENT);
                call.socket.close();
            };
            HttpResponse<String> plain = proxy.get("/a?format=ndjson");
            assertThat(plain.body()).isEqualTo(DOCUMENT);
            assertThat(header(plain, "PJS-Passed-Through")).isEqualTo("unavailable");

            UPSTREAM.handler = call -> call.answer(JSON, array(6000, i -> i));
            for (int i = 0; i < 3; i++) {
                assertThat(header(proxy.get("/a?format=ndjson"), "Content-Type"))
                        .isEqualTo(NDJSON);
            }
        }
    }

    private static HttpResponse<byte[]> fetch(String... headers) throws Exception {
        return TestServer.HTTP_1.send(PROXY.request("/a?format=ndjson", headers).build(), BodyHandlers.ofByteArray());
    }

    static String header(HttpResponse<?> response, String name) {
        return String.join(", ", response.headers().allValues(name));
    }

    private static byte[] gzip(String text) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
            out.write(text.getBytes(UTF_8));
        }
        return bytes.toByteArray();
    }
}
