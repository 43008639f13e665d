package dev.pjs.transport.netty;

import static dev.pjs.priority.JsonPriority.HIGH;
import static dev.pjs.testing.Streams.receive;
import static dev.pjs.transport.netty.TestServer.assertProblem;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.InstanceOfAssertFactories.THROWABLE;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Setting;
import dev.pjs.document.Document;
import dev.pjs.frame.Draft;
import dev.pjs.infrastructure.jackson.PjsMapper;
import dev.pjs.priority.JsonPriority;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@ExtendWith(NoLeaks.class)
class MountedRoutesTest {
    record Order(String note, @JsonPriority(HIGH) int id, List<Integer> counts) {}

    static final Routes NONE = Routes.of(PjsMapper.of(new ObjectMapper()));

    private static final String ORDER = "{\"note\":\"n\",\"id\":7,\"counts\":[1]}";
    private static final AtomicInteger CALLS = new AtomicInteger();
    private static final Routes ROUTES = NONE.get("/orders/{id}", call -> {
                CALLS.incrementAndGet();
                return call.variable("id").equals("7") ? Optional.of(new Order("n", 7, List.of(1))) : Optional.empty();
            })
            .get("/orders/new", call -> "the form")
            .post(
                    "/orders",
                    call -> Reply.of(call.body(Order.class))
                            .status(201)
                            .header("Location", "/orders/7")
                            .header("Set-Cookie", "a=1")
                            .header("Set-Cookie", "b=2")
                            .header("Vary", "Cookie")
                            .header("Cache-Control", "max-age=5")
                            .rules("$.note=critical", "$.id=3"))
            .put("/orders/{id}", Call::body)
            .patch("/orders/{id}", call -> Draft.of(call.body()))
            .delete("/orders/{id}", call -> null)
            .get(
                    "/{tenant}/{path}",
                    call -> List.of(
                            call.variable("tenant"),
                            call.variable("path"),
                            call.query().last("after").orElse("-"),
                            call.header("x-user").orElse("-")))
            .get("/", call -> "home")
            .get(
                    "/returned",
                    call -> Reply.of(new Problem(409, "sold_out", "none left")).status(201))
            .get("/thrown", call -> {
                throw new Problem(403, "not_yours", "no");
            })
            .get("/later", call -> completedFuture(Reply.of(completedFuture(1)).status(202)))
            .get("/later-problem", call -> CompletableFuture.failedFuture(new Problem(410, "gone", "too late")))
            .get("/checked", call -> {
                throw new IOException("secret");
            })
            .get("/error", call -> {
                throw new AssertionError("secret");
            })
            .get("/own-json", call -> Document.of("{secret"))
            .get("/unwritable", call -> new Object())
            .get("/large", call -> "x".repeat(5000));

    private static TestServer server;

    @BeforeAll
    static void start() {
        server = new TestServer(ROUTES, "max_document_bytes=4096", "max_body_bytes=1024");
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    private static List<String> frames(String target) throws Exception {
        return server.get(target, "Accept", "application/pjs+ndjson")
                .body()
                .lines()
                .toList();
    }

    @Test
    void anObjectIsPlainOrFramesThatTakeOptionsAndResume() throws Exception {
        HttpResponse<String> plain = server.get("/orders/7");
        List<String> frames = frames("/orders/7?strategy=flat");
        String id = Document.of(frames.get(0)).root().member("id").text();

        assertThat(plain.body()).isEqualTo(ORDER);
        assertThat(plain.headers().firstValue("Content-Type")).contains("application/json");
        assertThat(plain.headers().firstValue("Cache-Control")).contains("no-store");
        assertThat(frames.get(1)).contains("\"priority\":80", "\"id\":7");
        assertThat(receive(frames).document()).hasToString(ORDER);
        assertThat(frames("/orders/7?strategy=flat&after=" + id + ":1")).isEqualTo(frames.subList(2, frames.size()));
        assertThat(receive(frames("/orders/7?strategy=flat&priority=high")).document())
                .hasToString("{\"id\":7,\"counts\":[]}");
        assertThat(server.send("HEAD", "/orders/7", null).headers().firstValueAsLong("Content-Length"))
                .hasValue(ORDER.length());
    }

    @Test
    void theHandlerIsSparedBadOptionsAndAnEventSourceThatHasReadAll() throws Exception {
        int before = CALLS.get();

        assertProblem(server.get("/orders/7?format=ndjson&rule=id"), 400, "invalid_rule", "");
        assertThat(server.get("/orders/7?format=sse", "Last-Event-ID", ":end").statusCode())
                .isEqualTo(204);

        assertThat(CALLS).hasValue(before);
        assertProblem(server.get("/orders/7", "Accept", "text/html"), 406, "not_acceptable", "");
    }

    @Test
    void textWinsOverAVariableAndTheServersRoutesOverBoth() throws Exception {
        assertThat(server.get("/orders/new").body()).isEqualTo("\"the form\"");
        assertThat(server.get("/%C5%BE/a/b%20c?after=a-cursor", "X-User", "u").body())
                .isEqualTo("[\"ž\",\"a/b c\",\"a-cursor\",\"u\"]");
        assertThat(server.get("/pjs/health").body()).contains("\"version\"");
        assertThat(server.get("/").body()).isEqualTo("\"home\"");
        assertThat(server.get("/pjs/demo").body()).contains("<title>");
        assertThat(server.get("/orders").headers().firstValue("Allow")).contains("POST");
    }

    @Test
    void aReplyAddsItsStatusHeadersAndRules() throws Exception {
        HttpResponse<String> answer = server.post("/orders?format=ndjson&rule=$.id=2", ORDER);

        assertThat(answer.statusCode()).isEqualTo(201);
        assertThat(answer.headers().allValues("Set-Cookie")).containsExactly("a=1", "b=2");
        assertThat(answer.headers().firstValue("Vary").orElseThrow()).contains("Accept,", "Cookie");
        assertThat(answer.headers().firstValue("Cache-Control")).contains("max-age=5, no-transform");
        assertThat(answer.body()).containsSubsequence("\"priority\":100", "\"n\"", "\"priority\":2,", "\"id\":7");
        assertThat(server.post("/orders", ORDER).headers().firstValue("Location"))
                .contains("/orders/7");
    }

    @Test
    void bodiesAreReadAndABadOneIsPlaced() throws Exception {
        assertThat(server.send("PUT", "/orders/7", "[ 1.50 ]").body()).isEqualTo("[1.50]");
        assertThat(server.send("PATCH", "/orders/7", "{}").body()).isEqualTo("{}");
        assertThat(server.send("DELETE", "/orders/7", null).statusCode()).isEqualTo(204);
        assertProblem(server.post("/orders", "{\"id\":}"), 400, "invalid_json", "line 1");
        assertProblem(server.post("/orders", "null"), 400, "bad_request", "the body is null");
        assertProblem(server.post("/orders", "{\"counts\":[1,{}]}"), 400, "bad_request", "not fit at '/counts/1'");
        assertProblem(server.post("/orders", "{\"id\":99999999999}"), 400, "bad_request", "not fit at '/id'");
        assertProblem(server.post("/orders", "{\"a/b\":1}"), 400, "bad_request", "unknown member at '/a~1b'");
        assertProblem(server.send("PUT", "/orders/7", " ".repeat(1025)), 413, "too_large", "max_body_bytes");
    }

    @Test
    void problemsKeepTheirStatusEvenFromAStage() throws Exception {
        HttpResponse<String> later = server.get("/later");

        assertThat(later.statusCode() + " " + later.body()).isEqualTo("202 1");
        assertProblem(server.get("/orders/8"), 404, "not_found", "");
        assertProblem(server.get("/returned"), 409, "sold_out", "none left");
        assertProblem(server.get("/thrown"), 403, "not_yours", "no");
        assertProblem(server.get("/later-problem?format=ndjson"), 410, "gone", "too late");
        assertProblem(server.get("/large"), 500, "answer_too_large", "4096 (max_document_bytes)");
    }

    @ParameterizedTest
    @CsvSource({
        "/checked, IOException: secret",
        "/error, AssertionError: secret",
        "/own-json, line 1",
        "/unwritable, java.lang.Object"
    })
    void theProgramsOwnFailureIsA500WhoseDetailsAreOnlyLogged(String path, String cause) throws Exception {
        try (LogCapture log = LogCapture.ofApplication()) {
            assertProblem(server.get(path), 500, "internal", "the server failed; its log says why");
            assertThat(log.exceptions).singleElement(THROWABLE).hasStackTraceContaining(cause);
        }
    }

    @Test
    void keysRateLimitsAndMetricsApply() throws Exception {
        String key = "a-key-for-this-test";
        try (TestServer guarded =
                new TestServer(ROUTES, "api_keys=" + key, "rate_limit.burst=1", "rate_limit.per_second=1")) {
            assertProblem(guarded.get("/orders/7"), 401, "unauthorized", "");
            assertThat(guarded.get("/orders/7", "Authorization", "Bearer " + key)
                            .body())
                    .isEqualTo(ORDER);
            assertProblem(guarded.get("/orders/7", "Authorization", "Bearer " + key), 429, "rate_limited", "");
            assertThat(guarded.metric("pjs_requests_total{route=\"/orders/{id}\",status=\"200\"}"))
                    .isOne();
        }
    }

    @Test
    void aMountedRouteWinsOverTheUpstream() throws Exception {
        Routes own = NONE.get("/orders/new", call -> "ours");
        try (TestServer front = new TestServer(own, Setting.UPSTREAM_URL + "=" + server.uri())) {
            assertThat(front.get("/orders/new").body()).isEqualTo("\"ours\"");
            assertThat(front.get("/orders/7").body()).isEqualTo(ORDER);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "orders, begin with '/'",
        "/a{b}, one {variable}",
        "/a?b=c, one {variable}",
        "/{a}/{a}, each variable once",
        "/{path}/a, {path} at the end",
        "/pjs/mine, the server's own",
        "/orders/{other}, the same requests as GET /orders/{id}"
    })
    void aBadPatternIsRefusedAtOnce(String pattern, String why) {
        assertThatThrownBy(() -> ROUTES.get(pattern, call -> null))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll(pattern, why);
    }

    @Test
    void aBadReplyIsRefusedAtOnce() {
        Reply reply = Reply.of(1);

        assertThatThrownBy(() -> reply.status(204)).hasMessageContaining("no content with 204");
        assertThatThrownBy(() -> reply.header("Content-Length", "1")).hasMessageContaining("Content-Length");
        assertThatThrownBy(() -> reply.header("Location", "/a\r\nb: c")).isInstanceOf(IllegalArgumentException.class);
    }
}
