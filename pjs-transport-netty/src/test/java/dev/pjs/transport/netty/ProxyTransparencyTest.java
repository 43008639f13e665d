package dev.pjs.transport.netty;

import static dev.pjs.transport.netty.ProxyFramesTest.header;
import static dev.pjs.transport.netty.TestServer.assertProblem;
import static dev.pjs.transport.netty.TestUpstream.JSON;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.infrastructure.client.PjsRequest;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The proxy as {@code pjs proxy} runs it, which takes nothing that is the API's. */
@ExtendWith(NoLeaks.class)
class ProxyTransparencyTest {
    private static final String NDJSON = "application/pjs+ndjson";
    private static final String PREFIXED_ONLY = "upstream.plain_options=false";
    private static final String SHARED = "|Cache-Control: public, max-age=5, s-maxage=9|X-Accel-Expires: 9"
            + "|CDN-Cache-Control: max-age=9|Cloudflare-CDN-Cache-Control: max-age=9|Surrogate-Control: max-age=9";
    private static final String[] TARGETED = {
        "X-Accel-Expires", "CDN-Cache-Control", "Cloudflare-CDN-Cache-Control", "Surrogate-Control"
    };

    private static final TestUpstream API = new TestUpstream();
    private static final TestServer PROXY = API.proxy(PREFIXED_ONLY);

    @BeforeEach
    void serveADocument() {
        API.calls.clear();
        API.handler = call -> call.answer(JSON + SHARED, "{ \"a\": 1 }");
    }

    @AfterAll
    static void stop() throws IOException {
        PROXY.close();
        API.close();
    }

    @Test
    void aRequestForFramesLosesOnlyItsPrefixedOptions() throws Exception {
        String own = "format=json&priority=urgent&encoding=utf-8&after=0123456789abcdef:end&rule=7&pjs_other=1";

        assertThat(PROXY.get("/a?pjs_rule=$.a=77&" + own + "&pjs_format=sse").body())
                .contains("data:", "\"priority\":77");
        assertThat(API.calls.take().line).isEqualTo("GET /a?" + own);
        assertThat(PROXY.get("/a?pjs_rule=$.a=77&" + own).body()).isEqualTo("{ \"a\": 1 }");
        assertThat(API.calls.take().line).isEqualTo("GET /a?" + own);
        assertProblem(PROXY.get("/a?pjs_format=xlsx"), 400, "bad_request", "xlsx");
    }

    @Test
    void withPlainOptionsThePrefixedOnesWinAndTheStartWarns() throws Exception {
        try (LogCapture log = new LogCapture("dev.pjs.transport.netty.proxy");
                TestServer proxy = API.proxy("upstream.own_parameters=rule")) {
            assertThat(log.lines.take()).contains("after, encoding, format", "priority, strategy", "pjs proxy URL");
            assertThat(header(
                            proxy.get("/a?pjs_format=sse&format=json&after=c&pjs_after=0123456789abcdef:1"),
                            "Content-Type"))
                    .isEqualTo("text/event-stream");
            assertThat(API.calls.take().line).isEqualTo("GET /a?after=c");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /a                | application/vnd.shop.v2+json, FRAMES          | application/vnd.shop.v2+json
            /a                | FRAMES, application/vnd.shop.v2+json;q=0.9    | application/vnd.shop.v2+json;q=0.9
            /a                | application/json; version=2, FRAMES           | application/json; version=2
            /a                | application/ld+json;profile="a,b", FRAMES     | application/ld+json;profile="a,b"
            /a                | application/json, FRAMES                      | application/json
            /a                | text/csv, FRAMES                              | text/csv
            /a                | FRAMES, */*;q=0.1                             | application/json, */*;q=0.1
            /a                | FRAMES                                        | application/json
            /a?pjs_format=sse | text/event-stream                             | application/json
            /a?pjs_format=sse | application/vnd.github.raw, text/event-stream | application/vnd.github.raw
            """)
    void theApiGetsItsOwnType(String target, String accept, String forwarded) throws Exception {
        assertThat(PROXY.get(target, "Accept", accept.replace("FRAMES", NDJSON)).body())
                .contains("\"skeleton\"");
        assertThat(API.calls.take().headers).containsEntry("Accept", forwarded);
    }

    @Test
    void onlyPathsUnderPjsStayHere() throws Exception {
        assertThat(PROXY.get("/metrics").body()).isEqualTo("{ \"a\": 1 }");
        assertThat(PROXY.get("/pjs/metrics").body()).contains("pjs_open_connections");
    }

    @Test
    void onlyFramesThatTheUrlIdentifiesMayBeShared() throws Exception {
        assertPrivate(PROXY.get("/a", "Accept", NDJSON), "private, max-age=5, no-transform");
        assertPrivate(
                PROXY.get("/a?pjs_format=sse", "Last-Event-ID", "0123456789abcdef:1"),
                "private, max-age=5, no-transform");

        HttpResponse<String> named = PROXY.get("/a?pjs_format=ndjson");
        assertThat(header(named, "Cache-Control")).isEqualTo("public, max-age=5, s-maxage=9, no-transform");
        assertThat(named.headers().map()).containsKeys(TARGETED).doesNotContainKey("X-Accel-Buffering");
    }

    @ParameterizedTest
    @ValueSource(strings = {"true", "false"})
    void whatNeedsAKeyIsNeverShared(String plainOptions) throws Exception {
        try (TestServer proxy = API.proxy("api_keys=k", "upstream.plain_options=" + plainOptions)) {
            assertPrivate(proxy.get("/a", "PJS-Key", "k"), "private, max-age=5");
            assertPrivate(proxy.get("/a?pjs_format=sse", "PJS-Key", "k"), "private, max-age=5, no-transform");
            API.handler = call -> call.answer(JSON + "|Cache-Control: private, private=\"A, B\"" + SHARED, "1");
            assertPrivate(proxy.get("/a", "PJS-Key", "k"), "private, max-age=5");
        }
    }

    private static void assertPrivate(HttpResponse<String> response, String cacheControl) {
        assertThat(header(response, "Cache-Control")).isEqualTo(cacheControl);
        assertThat(response.headers().map()).doesNotContainKeys(TARGETED);
    }

    @Test
    void aNotModifiedForFramesDoesNotDescribeTheJson() throws Exception {
        API.handler = call -> call.answer(JSON + "|ETag: \"v1\"", "1");
        String tag = header(PROXY.get("/a", "Accept", NDJSON), "ETag");
        API.handler = call ->
                call.say("HTTP/1.1 304 Not Modified|Content-Type: application/json|ETag: \"v1\"" + SHARED + "||");

        HttpResponse<String> again = PROXY.get("/a", "Accept", NDJSON, "If-None-Match", tag);

        assertThat(again.statusCode()).isEqualTo(304);
        assertThat(again.headers().map()).doesNotContainKey("Content-Type");
        assertPrivate(again, "private, max-age=5, no-transform");
    }

    @Test
    void aHostWithAnUnderscoreIsAnUpstreamAndElsewhereTheErrorNamesIt() {
        String url = "http://shop_api:8080";

        assertThat(Settings.DEFAULTS.with(Setting.UPSTREAM_URL, url).get(Setting.UPSTREAM_URL))
                .isEqualTo(url);
        assertThatThrownBy(() -> Settings.DEFAULTS.with(Setting.WEBHOOK_URL, url))
                .hasMessageContaining("underscore");
        assertThatThrownBy(() -> PjsRequest.builder(URI.create(url))).hasMessageContaining("underscore");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Link    | <API/page?p=2,3>; rel="next", <API/page>; rel=first | </page?p=2,3>; rel="next", </page>; rel=first
            Link    | <https://other.example/$1>; title="<API/a>"         | <https://other.example/$1>; title="<API/a>"
            Refresh | 5; url=API/done                                     | 5; url=/done
            """)
    void linksLeadThroughTheProxy(String name, String sent, String received) throws Exception {
        API.handler = call -> call.answer(JSON + '|' + name + ": " + sent.replace("API", API.url()), "1");

        assertThat(header(PROXY.get("/a"), name)).isEqualTo(received.replace("API", API.url()));
        assertThat(header(PROXY.get("/a", "Accept", NDJSON), name)).isEqualTo(received.replace("API", API.url()));
    }

    @Test
    void anApiThatBuildsLinksFromHostCanBeGivenTheClients() throws Exception {
        API.handler = call ->
                call.answer(JSON + "|Link: <http://" + call.headers.get("Host") + "/v2/b>", call.headers.get("Host"));
        try (TestServer proxy = API.proxy("upstream.preserve_host=true", "upstream.url=" + API.url() + "/v2")) {
            HttpResponse<String> answer = proxy.get("/a");

            assertThat(answer.body()).isEqualTo(proxy.uri().getAuthority());
            assertThat(header(answer, "Link")).isEqualTo("</b>");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"Content-Length: 3\n\n[1]", "Transfer-Encoding: chunked\n\n3\r\n[1]\r\n0\r\n\r\n"})
    void theLinesOfAHeadMayEndInABareLineFeed(String rest) throws Exception {
        API.handler = call -> call.say("HTTP/1.1 200 OK\nContent-Type: application/json\n" + rest);

        assertThat(PROXY.get("/a").body()).isEqualTo("[1]");
    }

    @Test
    void eachFailureIsLoggedWithItsRequestAndCause() throws Exception {
        TestUpstream api = new TestUpstream();
        try (LogCapture log = new LogCapture("dev.pjs.failure");
                TestServer proxy = api.proxy(PREFIXED_ONLY)) {
            try (api) {
                api.handler = call -> call.answer("504 Gateway Timeout|Connection: close", "");
                proxy.get("/a?secret=1", "X-Request-Id", "r1");
                assertThat(log.lines.take()).contains("r1 ", "GET /a 504", "the upstream itself");

                api.handler = call -> {
                    call.say("HTTP/1.1 200 OK|Content-Length: 9||part");
                    call.socket.close();
                };
                assertThatThrownBy(() -> proxy.post("/b", "", "X-Request-Id", "r2"))
                        .isInstanceOf(IOException.class);
                assertThat(log.lines.take())
                        .contains("r2 ", "POST /b 200 broke off", "upstream_closed", "in the middle");

                api.handler = call -> call.say("nonsense||");
                proxy.get("/c", "X-Request-Id", "r3");
                assertThat(log.lines.take()).contains("r3 ", "GET /c 502", "upstream_invalid");
            }
            proxy.get("/d", "X-Request-Id", "r4");
            assertThat(log.lines.take()).contains("r4 ", "GET /d 502", "upstream_unreachable", "Connection refused");
            assertThat(proxy.metric("pjs_upstream_failures_total{code=\"upstream_closed\"}"))
                    .isEqualTo(1);
        }
    }
}
