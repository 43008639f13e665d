package dev.pjs.transport.netty;

import static dev.pjs.transport.netty.TestServer.assertProblem;
import static dev.pjs.transport.netty.TestServer.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.transport.netty.http.Route;
import java.net.http.HttpResponse;
import java.net.http.WebSocketHandshakeException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(NoLeaks.class)
class AccessControlTest {
    private static final String APP = "https://app.example.com";
    private static final String ENCODE = "{'type':'encode','stream':'a','data':1}";

    private static void assertHandshakeRefused(int status, String url, String... headers) {
        assertThatThrownBy(() -> new TestSocket(url, headers))
                .cause()
                .isInstanceOfSatisfying(
                        WebSocketHandshakeException.class,
                        e -> assertThat(e.getResponse().statusCode()).isEqualTo(status));
    }

    @Test
    void everyRouteWithDataNeedsAKey() throws Exception {
        try (TestServer server = new TestServer("api_keys=first-key,second-key", "publish_keys=third-key")) {
            assertThat(server.router().routes().stream()
                            .filter(Route::anonymous)
                            .map(Route::pattern))
                    .containsExactlyInAnyOrder(
                            "/",
                            "/pjs/demo",
                            "/pjs/demo/{path}",
                            "/pjs/client/{path}",
                            "/pjs/health",
                            "/pjs/health/live",
                            "/pjs/health/ready",
                            "/pjs/openapi.json");
            for (Route route : server.router().routes()) {
                assertThat(server.send(route.method(), route.pattern().replaceAll("\\{\\w+}", "x"), null)
                                        .statusCode()
                                == 401)
                        .isNotEqualTo(route.anonymous());
            }
            for (String wrong : List.of("Bearer first-ke", "Bearer first-key2", "Basic first-key", "Bearer ")) {
                assertProblem(server.get("/metrics", "Authorization", wrong), 401, "unauthorized", "Bearer KEY");
            }
            assertThat(server.get("/metrics?ticket=first-key").headers().firstValue("WWW-Authenticate"))
                    .contains("Bearer");
            assertThat(server.get("/metrics", "Authorization", "bearer second-key")
                            .headers()
                            .firstValue("Cache-Control"))
                    .contains("private, no-store");
            assertHandshakeRefused(401, server.url("/ws"));
        }
    }

    @Test
    void aTicketReadsForAWhileOnAnyNodeAndNeverWrites() throws Exception {
        try (TestServer issuer = new TestServer("api_keys=the-key");
                TestServer server = new TestServer("api_keys=other,the-key")) {
            String ticket = json(issuer.post("/pjs/tickets", "", "Authorization", "Bearer the-key"))
                    .get("ticket")
                    .asText();

            assertThat(ticket).doesNotContain("the-key");
            try (TestSocket socket = new TestSocket(server.url("/ws?ticket=" + ticket))) {
                assertThat(socket.send(ENCODE).readStream()).hasSize(2);
            }
            assertThat(server.get("/metrics?ticket=" + ticket).statusCode()).isEqualTo(200);
            assertThat(server.get("/metrics?ticket=9" + ticket).statusCode()).isEqualTo(401);
            assertThat(server.post("/pjs/tickets?ticket=" + ticket, "").statusCode())
                    .isEqualTo(401);
            server.clock.advance(Duration.ofMinutes(10));
            assertThat(server.get("/metrics?ticket=" + ticket).statusCode()).isEqualTo(401);
        }
    }

    @Test
    void otherOriginsAreClosedByDefault() throws Exception {
        try (TestServer server = new TestServer()) {
            assertThat(server.get("/pjs/health", "Origin", APP).headers().firstValue("Access-Control-Allow-Origin"))
                    .isEmpty();
            assertProblem(server.post("/pjs/sessions", "", "Origin", APP), 403, "origin_not_allowed", "cors.origins");
            assertHandshakeRefused(403, server.url("/ws"), "Origin", APP);
            assertHandshakeRefused(403, server.url("/ws"), "Origin", "null");
            try (TestSocket own = new TestSocket(server.url("/ws"), "Origin", server.url(""))) {
                assertThat(own.send(ENCODE).readStream()).hasSize(2);
            }
        }
    }

    @Test
    void aListedOriginPassesThePreflightAndSeesErrorsToo() throws Exception {
        try (TestServer server = new TestServer("cors.origins=" + APP, "api_keys=k")) {
            HttpResponse<String> preflight =
                    server.send("OPTIONS", "/pjs/encode", null, "Origin", APP, "Access-Control-Request-Method", "POST");
            HttpResponse<String> refused = server.get("/pjs/docs", "Origin", APP);

            assertThat(preflight.statusCode()).isEqualTo(204);
            assertThat(preflight
                            .headers()
                            .firstValue("Access-Control-Allow-Headers")
                            .orElseThrow())
                    .contains("Authorization", "Last-Event-ID");
            assertThat(refused.headers().firstValue("Access-Control-Allow-Origin"))
                    .contains(APP);
            assertThat(refused.headers().firstValue("Vary").orElseThrow()).contains("Origin");
            assertThat(server.send(
                                    "OPTIONS",
                                    "/pjs/encode",
                                    null,
                                    "Origin",
                                    APP + ".other.test",
                                    "Access-Control-Request-Method",
                                    "POST")
                            .statusCode())
                    .isEqualTo(403);
        }
    }

    @Test
    void eachClientHasItsOwnRateAndHealthHasNone() throws Exception {
        try (TestServer server = new TestServer("rate_limit.per_second=1", "rate_limit.burst=2", "api_keys=a,b")) {
            server.get("/metrics", "Authorization", "Bearer a");
            server.get("/metrics", "Authorization", "Bearer a", "X-Forwarded-For", "127.0.0.2");
            HttpResponse<String> third = server.get("/metrics", "Authorization", "Bearer a");

            assertProblem(third, 429, "rate_limited", "the limit is 1 (rate_limit.per_second)");
            assertThat(third.headers().firstValue("Retry-After")).contains("1");
            assertThat(server.get("/pjs/health", "Authorization", "Bearer a").statusCode())
                    .isEqualTo(200);
            try (TestSocket other = new TestSocket(server.url("/ws"), "Authorization", "Bearer b")) {
                assertThat(other.send(ENCODE).readStream()).hasSize(2);
                assertThat(other.send(ENCODE).read()).contains("rate_limited");
            }
            server.clock.advance(Duration.ofSeconds(1));
            assertThat(server.get("/metrics", "Authorization", "Bearer a").statusCode())
                    .isEqualTo(200);
        }
    }

    @Test
    void onlyATrustedProxysEntryNamesTheClient() throws Exception {
        try (TestServer server =
                new TestServer("rate_limit.per_second=1", "rate_limit.burst=1", "trust_forwarded_for=true")) {
            assertThat(server.get("/metrics", "X-Forwarded-For", "127.0.0.8, 127.0.0.2")
                            .statusCode())
                    .isEqualTo(200);
            assertThat(server.get("/metrics", "X-Forwarded-For", "127.0.0.9, 127.0.0.2")
                            .statusCode())
                    .isEqualTo(429);
            assertThat(server.get("/metrics", "X-Forwarded-For", "127.0.0.3").statusCode())
                    .isEqualTo(200);
        }
    }

    @Test
    void theAccessLogHasTheRequestIdAndNoSecret() throws Exception {
        String session = "sess_" + "0123456789abcdef".repeat(2);
        try (TestServer server = new TestServer("api_keys=the-key");
                LogCapture log = new LogCapture("dev.pjs.access")) {
            HttpResponse<String> response = server.get(
                    "/pjs/sessions/" + session + "?ticket=t0p",
                    "Authorization",
                    "Bearer the-key",
                    "X-Request-Id",
                    "trace-1");
            assertThat(log.lines.take())
                    .matches("trace-1 key#1@127.0.0.1 GET /pjs/sessions/sess_012345\\.\\.\\. 404 \\d+B \\d+ms");
            server.converse("GET /\u009b[31m HTTP/1.0\nX-Request-Id: a b\n\n");

            assertThat(log.lines.take()).matches("[0-9a-f]{16} 127.0.0.1 GET /\\?\\?\\[31m 404 .*");
            assertThat(response.headers().map())
                    .containsKeys("X-Content-Type-Options", "Content-Security-Policy", "Referrer-Policy");
            assertThat(response.headers().firstValue("X-Request-Id")).contains("trace-1");
        }
    }

    @Test
    void bindingBeyondLoopbackWithoutAKeyIsRefused() {
        assertThatThrownBy(() -> new TestServer("host=0.0.0.0"))
                .hasMessageContaining("api_keys")
                .hasMessageContaining("allow_public_without_key");
    }
}
