package dev.pjs.transport.netty;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What a page in a browser can reach: by a name of its own for the server, or from another origin. */
@ExtendWith(NoLeaks.class)
class HostsAndOriginsTest {
    private static final String APP = "https://app.example.com";
    private static final String KEY = "Authorization: Bearer k\n";

    private static String ask(TestServer server, String request, String host, String headers) throws IOException {
        return server.converse(request + " HTTP/1.1\nHost: " + host + "\n" + headers + "Connection: close\n\n");
    }

    private static String header(HttpResponse<String> response, String name) {
        return response.headers().firstValue("Access-Control-" + name).orElse("");
    }

    @Test
    void aLoopbackServerWithoutKeysAnswersOnlyToLocalNames() throws Exception {
        try (TestUpstream api = new TestUpstream();
                TestServer server = api.proxy()) {
            for (String host :
                    List.of("other.example", "OTHER.example.:80", "localhost.example", "127.0.0.1.example", "ai.")) {
                for (String request : List.of("GET /pjs/docs", "POST /pjs/sessions", "GET /pjs/ws", "GET /api")) {
                    for (String origin : List.of("", "Origin: http://" + host + "\n")) {
                        assertThat(ask(server, request, host, origin))
                                .startsWith("HTTP/1.1 403")
                                .contains("host_not_allowed", "allowed_hosts");
                    }
                }
            }
            assertThat(api.calls).isEmpty();
            for (String host : List.of(
                    "localhost:1", "LOCALHOST.", "a.localhost", "10.0.0.7", "[::1]:1", "[::ffff:127.0.0.1]", "pjs")) {
                assertThat(ask(server, "GET /pjs/docs", host, "")).as(host).startsWith("HTTP/1.1 200");
            }
            assertThat(ask(server, "GET /pjs/health/ready", "other.example", ""))
                    .startsWith("HTTP/1.1 200");
            assertThat(Programs.run(
                            "curl",
                            "-s",
                            "--http2-prior-knowledge",
                            "-H",
                            "Host: other.example",
                            server.url("/pjs/docs")))
                    .contains("host_not_allowed");
        }
    }

    @Test
    void keysTakeThePlaceOfTheCheckUnlessNamesAreListed() throws Exception {
        try (TestUpstream api = new TestUpstream();
                TestServer keyed = api.proxy("api_keys=k", "upstream.require_key=false");
                TestServer listed = new TestServer("api_keys=k", "allowed_hosts=One.example,*.two.example")) {
            assertThat(ask(keyed, "GET /pjs/docs", "other.example", KEY)).startsWith("HTTP/1.1 200");
            assertThat(ask(keyed, "GET /api", "other.example", "")).startsWith("HTTP/1.1 403");
            for (String host : List.of("one.example:8443", "a.b.two.example", "localhost")) {
                assertThat(ask(listed, "GET /pjs/docs", host, KEY)).startsWith("HTTP/1.1 200");
            }
            for (String host : List.of("a.one.example", "two.example", "xtwo.example")) {
                assertThat(ask(listed, "GET /pjs/docs", host, KEY)).startsWith("HTTP/1.1 403");
            }
        }
    }

    @Test
    void onlyAnOriginListedByNameSendsCredentialsAndAnyListedOneItsOwnHeaders() throws Exception {
        try (TestUpstream api = new TestUpstream();
                TestServer server = api.proxy("cors.origins=*," + APP)) {
            api.handler = call -> call.answer(
                    TestUpstream.JSON + "|X-Total: 1|ETag: \"a\""
                            + (call.line.contains("open") ? "|Access-Control-Allow-Origin: *" : ""),
                    "[1]");
            for (String path : List.of("/pjs/docs", "/api", "/open", "/api?pjs_format=ndjson")) {
                for (String origin : List.of(APP, "https://other.example")) {
                    HttpResponse<String> preflight = server.send(
                            "OPTIONS",
                            path,
                            null,
                            "Origin",
                            origin,
                            "Access-Control-Request-Method",
                            "QUERY",
                            "Access-Control-Request-Headers",
                            "pjs-key,traceparent");

                    assertThat(header(preflight, "Allow-Headers")).contains("pjs-key", "traceparent");
                    assertThat(header(preflight, "Allow-Methods")).contains("QUERY");
                    for (HttpResponse<String> response : List.of(preflight, server.get(path, "Origin", origin))) {
                        assertThat(header(response, "Allow-Origin")).isEqualTo(origin.equals(APP) ? APP : "*");
                        assertThat(header(response, "Allow-Credentials")).isEqualTo(origin.equals(APP) ? "true" : "");
                        assertThat(response.headers().firstValue("Vary").orElseThrow())
                                .contains("Origin");
                    }
                }
            }
            assertThat(header(server.get("/api?pjs_format=ndjson", "Origin", APP), "Expose-Headers"))
                    .contains("X-Total", "PJS-Upstream-ETag", "X-Request-Id")
                    .doesNotContain("*");
        }
    }
}
