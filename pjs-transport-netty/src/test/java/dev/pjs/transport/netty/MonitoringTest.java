package dev.pjs.transport.netty;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.application.request.Problem;
import dev.pjs.application.transport.StreamProvider;
import dev.pjs.testing.RedisServer;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** What the log and the metrics tell an operator when something fails. */
@ExtendWith(NoLeaks.class)
class MonitoringTest {
    @Test
    void eachFailureOfTheUpstreamIsLoggedWithItsRequestAndCounted() throws Exception {
        try (TestUpstream api = new TestUpstream();
                TestServer proxy = api.proxy("api_keys=k", "access_log=false");
                TestServer impatient = api.proxy("upstream.timeout=50ms");
                LogCapture log = new LogCapture("dev.pjs.failure")) {
            api.handler = call -> call.say("nonsense||");
            proxy.get("/a?secret=1", "PJS-Key", "k", "X-Request-Id", "r1");
            assertThat(log.lines.take())
                    .startsWith("r1 key#1@127.0.0.1 GET /a 502 failed: upstream_")
                    .doesNotContain("secret");

            api.handler = TestUpstream.Call::awaitHangUp;
            impatient.get("/b", "X-Request-Id", "r2");
            assertThat(log.lines.take()).startsWith("r2 127.0.0.1 GET /b 504 failed: upstream_timeout");

            CountDownLatch begun = new CountDownLatch(1);
            api.handler = call -> {
                call.say("HTTP/1.1 200 OK|Content-Length: 9||half");
                begun.await();
                call.socket.close();
            };
            try (InputStream body = proxy.open("/c", "PJS-Key", "k", "X-Request-Id", "r3")) {
                begun.countDown();
                assertThatThrownBy(body::readAllBytes).isInstanceOf(IOException.class);
            }
            assertThat(log.lines.take()).startsWith("r3 key#1@127.0.0.1 GET /c 200 broke off: upstream_");

            assertThat(log.lines).isEmpty();
            assertThat(impatient.metric("pjs_upstream_failures_total{code=\"upstream_timeout\"}"))
                    .isOne();
            assertThat(proxy.metric("pjs_upstream_response_duration_seconds_count{status=\"200\"}"))
                    .isOne();
            assertThat(proxy.metric("pjs_responses_broken_total{route=\"upstream\"}"))
                    .isOne();
            assertThat(proxy.metric("pjs_request_duration_seconds_bucket{route=\"upstream\",le=\"60.0\"}"))
                    .isEqualTo(2);
        }
    }

    @Test
    void aRoutesOwnFailureIsLoggedOnOneLine() throws Exception {
        Routes routes = MountedRoutesTest.NONE.get("/stock", call -> {
            throw new Problem(504, "slow", "no stock\nlevels");
        });
        try (TestServer server = new TestServer(routes);
                LogCapture log = new LogCapture("dev.pjs.failure")) {
            server.get("/stock", "X-Request-Id", "r1");

            assertThat(log.lines.take())
                    .startsWith("r1 127.0.0.1 GET /stock 504 failed: ")
                    .contains("no stock")
                    .hasLineCount(1);
        }
    }

    @Test
    void aStreamThatEndsInAnErrorFrameIsLoggedUnlessItsSessionEnded() throws Exception {
        StreamProvider failing = (code, options) -> () -> {
            throw new Problem(503, code, "no more\nrows");
        };
        try (TestServer server = new TestServer(failing, TestServer.settingsOf());
                LogCapture log = new LogCapture("dev.pjs.failure")) {
            server.get("/test/session_ended");
            server.get("/test/unavailable", "X-Request-Id", "r1");

            assertThat(log.lines.take())
                    .isEqualTo("r1 127.0.0.1 GET /test/unavailable 200 broke off: unavailable: no more?rows");
        }
    }

    @Test
    void redisAndTheWebhookHaveMetrics(@TempDir Path folder) throws Exception {
        try (RedisServer redis = new RedisServer(folder);
                TestUpstream receiver = new TestUpstream();
                TestServer server = new TestServer(
                        "redis.url=" + redis.url(),
                        "redis.timeout=30s",
                        "webhook.url=" + receiver.url(),
                        "webhook.secret=s")) {
            receiver.handler =
                    call -> call.answer(new String(call.body(), UTF_8).contains("Session") ? "400 No" : "200 OK", "");
            server.post("/pjs/sessions", "");

            server.awaitMetric("pjs_webhook_events_total{outcome=\"failed\"}", 1);
            assertThat(server.metric("pjs_webhook_request_duration_seconds_count{status=\"400\"}"))
                    .isOne();
            assertThat(server.metric("pjs_redis_up")).isOne();
            assertThat(server.metric("pjs_redis_call_duration_seconds_count{outcome=\"ok\"}"))
                    .isPositive();

            redis.kill();
            assertThat(server.post("/pjs/sessions", "").statusCode()).isEqualTo(503);
            server.awaitMetric("pjs_redis_up", 0);
            assertThat(server.metric("pjs_redis_call_duration_seconds_count{outcome=\"failed\"}"))
                    .isPositive();
        }
    }
}
