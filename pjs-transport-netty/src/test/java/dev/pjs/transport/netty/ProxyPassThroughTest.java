package dev.pjs.transport.netty;

import static dev.pjs.transport.netty.ProxyFramesTest.header;
import static dev.pjs.transport.netty.TestServer.assertProblem;
import static dev.pjs.transport.netty.TestServer.json;
import static dev.pjs.transport.netty.TestUpstream.JSON;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.http.HttpClient;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** All that is not a request for frames reaches the upstream as it is, and so does the answer. */
@ExtendWith(NoLeaks.class)
class ProxyPassThroughTest {
    private static final TestUpstream UPSTREAM = new TestUpstream();
    private static final TestServer PROXY = UPSTREAM.proxy("max_body_bytes=1KiB", "allowed_hosts=shop.test");
    private static final TestServer BASED =
            UPSTREAM.proxy("upstream.url=" + UPSTREAM.url() + "/api/", "trust_forwarded_for=true");

    @BeforeEach
    void echo() {
        UPSTREAM.calls.clear();
        UPSTREAM.handler = call -> call.answer("200 OK", call.body());
    }

    @AfterAll
    static void stop() throws IOException {
        PROXY.close();
        BASED.close();
        UPSTREAM.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"POST", "PUT", "PATCH", "DELETE", "PROPFIND"})
    void bodiesOfAnyTypeAndSizeGoBothWays(String method) throws Exception {
        byte[] sent = new byte[1_500_000];
        new Random(1).nextBytes(sent);
        for (HttpClient client : List.of(TestServer.HTTP_1, TestServer.HTTP_2)) {
            client.send(PROXY.request("/pjs/health").build(), BodyHandlers.discarding());
            for (BodyPublisher body : List.of(
                    BodyPublishers.ofByteArray(sent),
                    BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(sent)))) {
                HttpResponse<byte[]> echo = client.send(
                        PROXY.request("/a", "Content-Type", "image/png", "Content-Encoding", "br")
                                .method(method, body)
                                .build(),
                        BodyHandlers.ofByteArray());

                assertThat(echo.version()).isEqualTo(client.version());
                assertThat(echo.body()).isEqualTo(sent);
                TestUpstream.Call call = UPSTREAM.calls.take();
                assertThat(call.line).isEqualTo(method + " /a");
                assertThat(call.headers.keySet())
                        .contains("Content-Encoding")
                        .noneMatch(name -> name.startsWith("x-http2"));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"/", "/ws", "/pjs", "/metrics/x", "/a%2Fb/../c?rule=x&priority=y&q=100%&&", "//twice", "/a?"})
    void everyOtherPathIsTheUpstreamsByteForByte(String target) throws Exception {
        assertThat(PROXY.converse("GET " + target + " HTTP/1.0\n\n")).startsWith("HTTP/1.0 200");
        assertThat(UPSTREAM.calls.take().line).isEqualTo("GET " + target);
    }

    @Test
    void theServersOwnPathsStayItsOwn() throws Exception {
        assertThat(PROXY.get("/pjs/demo").body()).contains("/pjs/demo/main.js");
        assertThat(PROXY.get("/pjs/docs").body()).contains("shop.json");
        assertThat(PROXY.get("/metrics").body()).contains("pjs_open_connections");
        assertProblem(PROXY.get("/pjs/nothing"), 404, "not_found", "no route");
        assertProblem(PROXY.post("/metrics", ""), 405, "method_not_allowed", "GET");
        assertThat(UPSTREAM.calls).isEmpty();
    }

    @Test
    void credentialsGoOnAndHopByHopFieldsDoNot() throws Exception {
        UPSTREAM.handler = call -> call.answer(
                "418 Teapot|Connection: X-Hop|X-Hop: 1|Keep-Alive: timeout=9|Proxy-Authenticate: Basic|X-Kept: 1|Content-Type: text/html",
                call.body());

        String answer = PROXY.converse("""
                POST /a HTTP/1.1
                Host: shop.test
                Authorization: Basic dTpw
                Cookie: user=1
                Connection: close, X-Hop, Content-Length
                X-Hop: 1
                TE: trailers
                Proxy-Authorization: Basic eA==
                Proxy: x
                X-Forwarded-For: 192.0.2.1
                X_Forwarded_Host: other.test
                Forwarded: for=192.0.2.1
                X-Request-Id: r1
                Expect: 100-continue
                Content-Length: 2

                hi""");

        assertThat(UPSTREAM.calls.take().headers)
                .containsExactlyInAnyOrderEntriesOf(Map.of(
                        "Host", UPSTREAM.url().replace("http://", ""),
                        "Authorization", "Basic dTpw",
                        "Cookie", "user=1",
                        "Content-Length", "2",
                        "Via", "1.1 pjs",
                        "Forwarded", "for=127.0.0.1;host=\"shop.test\";proto=http",
                        "X-Forwarded-For", "127.0.0.1",
                        "X-Forwarded-Host", "shop.test",
                        "X-Forwarded-Proto", "http",
                        "X-Request-Id", "r1"));
        assertThat(answer)
                .startsWith("HTTP/1.1 100")
                .contains("HTTP/1.1 418", "X-Kept: 1", "Content-Length: 2", "Date: ")
                .doesNotContain(
                        "X-Hop", "timeout=9", "Proxy-Authenticate", "Content-Security-Policy", "Cache-Control", "Vary")
                .endsWith("hi");
    }

    @Test
    void behindATrustedProxyTheChainGoesOn() throws Exception {
        BASED.get("/a", "X-Forwarded-For", "192.0.2.1", "X-Forwarded-Proto", "https");

        assertThat(UPSTREAM.calls.take().headers)
                .containsEntry("X-Forwarded-For", "192.0.2.1, 127.0.0.1")
                .containsEntry("X-Forwarded-Proto", "https");
    }

    @Test
    void rangesCodingsTagsAndHeadAreTheUpstreams() throws Exception {
        UPSTREAM.handler = call -> call.answer(
                "206 Partial|Content-Type: application/json|Content-Range: bytes 0-2/9|Content-Encoding: br|ETag: \"v1\"|Vary: Cookie",
                "abc");
        for (String method : List.of("GET", "HEAD")) {
            HttpResponse<String> part =
                    PROXY.send(method, "/a", null, "Range", "bytes=0-2", "Accept-Encoding", "br, gzip");

            assertThat(UPSTREAM.calls.take().headers)
                    .containsEntry("Range", "bytes=0-2")
                    .containsEntry("Accept-Encoding", "br, gzip");
            assertThat(part.statusCode()).isEqualTo(206);
            assertThat(part.body()).isEqualTo(method.equals("GET") ? "abc" : "");
            assertThat(List.of("Content-Length", "Content-Range", "Content-Encoding", "ETag", "Vary"))
                    .map(name -> header(part, name))
                    .containsExactly("3", "bytes 0-2/9", "br", "\"v1\"", "Cookie, Accept");
        }
    }

    @Test
    void theUpstreamsOwnEventsArriveAsTheyHappenUntilTheReaderLeaves() throws Exception {
        CountDownLatch firstSeen = new CountDownLatch(1);
        CountDownLatch hungUp = new CountDownLatch(1);
        UPSTREAM.handler = call -> {
            call.say(
                    "HTTP/1.1 103 Early Hints||HTTP/1.1 200 OK|Content-Type: text/event-stream|Transfer-Encoding: chunked||");
            call.chunk("data: 1\n".getBytes(UTF_8));
            firstSeen.await();
            call.chunk("data: 2\n".getBytes(UTF_8));
            call.awaitHangUp();
            hungUp.countDown();
        };
        try (BufferedReader events = new BufferedReader(new InputStreamReader(
                PROXY.open("/events", "Accept", "text/event-stream", "Last-Event-ID", "41"), UTF_8))) {
            assertThat(events.readLine()).isEqualTo("data: 1");
            firstSeen.countDown();
            assertThat(events.readLine()).isEqualTo("data: 2");
        }
        hungUp.await();
        assertThat(UPSTREAM.calls.take().headers).containsEntry("Last-Event-ID", "41");
    }

    @Test
    void aWebSocketPassesThrough() throws Exception {
        try (TestServer api = new TestServer();
                TestServer proxy = new TestServer("upstream.url=" + api.uri())) {
            try (TestSocket socket = new TestSocket(proxy.url("/ws"))) {
                assertThat(socket.send("{'type':'subscribe','stream':'a','document':'shop.json'}")
                                .readStream())
                        .hasSameSizeAs(api.get("/pjs/docs/shop.json?format=ndjson")
                                .body()
                                .lines()
                                .toList());
                assertThat(api.metric("pjs_open_connections")).isEqualTo(2);
                assertThat(proxy.metric("pjs_frames_processed_total")).isZero();
            }
            api.awaitMetric("pjs_open_connections", 1);
        }
    }

    @Test
    void noOtherServerIsContacted() throws Exception {
        try (TestUpstream other = new TestUpstream()) {
            UPSTREAM.handler = call -> call.answer("302 Found|Location: " + other.url() + "/b", "");
            String authority = other.url().replace("http://", "");

            assertThat(PROXY.converse("GET " + other.url() + "/a?format=sse HTTP/1.0\nHost: " + authority + "\n\n"))
                    .contains(" 302 ", "Location: " + other.url() + "/b");
            assertThat(PROXY.converse("CONNECT " + authority + " HTTP/1.0\n\n")).contains(" 404 ");
            assertThat(UPSTREAM.calls).map(call -> call.line).containsExactly("GET /a");
            assertThat(other.connections).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "ORIGIN/api/b?c, /b?c",
        "/api/b, /b",
        "/api, /",
        "/apiary, /apiary",
        "b, b",
        "ORIGIN/b, ORIGIN/b",
        "/api//b, /.//b"
    })
    void aRedirectIntoTheApiLeadsBackHere(String sent, String received) throws Exception {
        UPSTREAM.handler = call -> call.answer("303 See Other|Location: " + sent.replace("ORIGIN", UPSTREAM.url()), "");

        assertThat(header(BASED.get("/a/..b?c=/../"), "Location"))
                .isEqualTo(received.replace("ORIGIN", UPSTREAM.url()));
        assertThat(UPSTREAM.calls.take().line).isEqualTo("GET /api/a/..b?c=/../");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"/../a", "/a/..", "/%2e%2E/a", "/..%2fa", "/%252e%252e/a", "/..;x/a", "/a\\..\\..\\b", "/..%00/a"
            })
    void theBasePathCannotBeLeft(String path) throws Exception {
        assertThat(BASED.converse("GET " + path + " HTTP/1.0\n\n")).contains(" 400 ", "'..' segment");
        assertThat(UPSTREAM.calls).isEmpty();
    }

    @Test
    void aKeyIsNeededAndStaysHere() throws Exception {
        UPSTREAM.handler = call -> call.answer(JSON + "|Cache-Control: public, max-age=9", "{}");
        try (TestServer guarded = UPSTREAM.proxy("api_keys=secret");
                TestServer open = UPSTREAM.proxy("api_keys=secret", "upstream.require_key=false")) {
            assertProblem(guarded.get("/a", "Authorization", "Bearer theirs"), 401, "unauthorized", "PJS-Key");
            assertThat(UPSTREAM.calls).isEmpty();

            assertThat(header(guarded.get("/a", "Authorization", "Bearer secret"), "Cache-Control"))
                    .isEqualTo("private, max-age=9");
            assertThat(UPSTREAM.calls.take().headers).doesNotContainKey("Authorization");

            guarded.get("/a", "PJS-Key", "secret", "Authorization", "Bearer theirs");
            assertThat(UPSTREAM.calls.take().headers)
                    .containsEntry("Authorization", "Bearer theirs")
                    .doesNotContainKey("PJS-Key");

            String ticket = json(guarded.post("/pjs/tickets", "", "PJS-Key", "secret"))
                    .get("ticket")
                    .asText();
            assertThat(guarded.get("/a?ticket=7&ticket=" + ticket).statusCode()).isEqualTo(200);
            assertThat(UPSTREAM.calls.take().line).isEqualTo("GET /a?ticket=7");

            assertThat(open.get("/a").statusCode()).isEqualTo(200);
            assertThat(open.get("/pjs/docs").statusCode()).isEqualTo(401);
        }
    }

    @Test
    void theUpstreamJudgesOriginsThatAreNotListed() throws Exception {
        try (TestServer proxy = UPSTREAM.proxy("cors.origins=https://listed.test")) {
            HttpResponse<String> preflight = proxy.send(
                    "OPTIONS", "/a", null, "Origin", "https://listed.test", "Access-Control-Request-Method", "PATCH");
            assertThat(header(preflight, "Access-Control-Allow-Methods")).isEqualTo("PATCH");
            assertThat(UPSTREAM.calls).isEmpty();
            assertThat(header(proxy.get("/a", "Origin", "https://listed.test"), "Access-Control-Allow-Origin"))
                    .isEqualTo("https://listed.test");

            assertThat(header(proxy.post("/a", "", "Origin", "https://other.test"), "Access-Control-Allow-Origin"))
                    .isEmpty();
            proxy.send("OPTIONS", "/a", null, "Origin", "https://other.test", "Access-Control-Request-Method", "PUT");
            assertThat(UPSTREAM.calls).map(call -> call.line).containsExactly("GET /a", "POST /a", "OPTIONS /a");
        }
    }
}
