package dev.pjs.infrastructure.client;

import static dev.pjs.infrastructure.client.MockServer.CLIENT;
import static dev.pjs.infrastructure.client.MockServer.NDJSON;
import static dev.pjs.infrastructure.client.MockServer.begin;
import static dev.pjs.infrastructure.client.MockServer.failureOf;
import static dev.pjs.infrastructure.client.MockServer.frames;
import static dev.pjs.infrastructure.client.MockServer.text;
import static dev.pjs.testing.Streams.array;
import static dev.pjs.testing.Streams.flat;
import static dev.pjs.testing.Streams.lines;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.frame.Plan;
import dev.pjs.frame.Status;
import dev.pjs.infrastructure.client.MockServer.Responder;
import dev.pjs.infrastructure.client.PjsException.Kind;
import dev.pjs.priority.Priority;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.net.http.HttpHeaders;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the client must get right in front of an API with parameters, types, statuses and redirects of its own. */
class ForeignServersTest {
    private static final String JSON = array(2000, i -> i);
    private static final Plan PLAN = flat(JSON);
    private static final List<String> FRAMES = lines(PLAN);

    private static Responder status(int status, String header, String value) {
        return exchange -> {
            exchange.getResponseHeaders().add(header, value);
            exchange.sendResponseHeaders(status, -1);
        };
    }

    private static byte[] gzip(String text) throws IOException {
        ByteArrayOutputStream member = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(member)) {
            out.write(text.getBytes(UTF_8));
        }
        return member.toByteArray();
    }

    @Test
    void theUrlsParametersSurviveResumingRetryAndMore() {
        String own = "after=cursor42&priority=urgent&max_frames=x&rule=a%2Fb+c";
        try (MockServer server = new MockServer(
                frames(FRAMES.subList(0, 2)),
                text(403, "text/plain", "no"),
                frames(List.of("{\"type\":\"complete\",\"seq\":2,\"partial\":true}")),
                frames(FRAMES.subList(2, FRAMES.size())))) {
            LiveDocument page = CLIENT.load(PjsRequest.builder(URI.create(server.url() + "?" + own))
                    .minPriority(Priority.HIGH)
                    .build());

            failureOf(page.done(), Kind.HTTP);
            page.retry().join();
            assertThat(page.isPartial()).isTrue();
            assertThat(page.error()).isEmpty();
            assertThat(page.more().join()).hasToString(JSON);
            String after = "&pjs_after=" + PLAN.id() + "%3A1";
            assertThat(server.queries())
                    .containsExactly(
                            own + "&pjs_priority=80",
                            own + "&pjs_priority=80" + after,
                            own + "&pjs_priority=80" + after,
                            own + "&pjs_priority=0&pjs_max_frames=999999999" + after);
        }
    }

    @Test
    void whatAPartialLoadLeftOutFailsOnceItIsClosed() {
        try (MockServer server = new MockServer(frames(lines(PLAN.maxPatches(1))))) {
            LiveDocument page = server.load();
            page.done().join();
            page.close();

            assertThat(page.status("/1999")).isEqualTo(Status.FAILED);
            failureOf(page.when("/1999", Integer.class), Kind.ABORTED);
        }
    }

    @Test
    void theUsersAcceptIsSentAfterOursAlsoToAnotherOrigin() {
        String type = "application/vnd.shop.v2+json";
        try (MockServer other = new MockServer(text(200, type, "2"));
                MockServer server =
                        new MockServer(status(302, "Location", other.url().toString()))) {
            CLIENT.load(server.request().header("accept", type).build()).done().join();

            assertThat(List.of(server, other))
                    .allSatisfy(
                            each -> assertThat(each.requests.get(0).headers().get("Accept"))
                                    .containsExactly(NDJSON + ", " + type));
        }
    }

    @Test
    void suppliedHeadersAreRenewedForEachAttemptAndAFailedSupplierIsRetried() {
        AtomicInteger calls = new AtomicInteger();
        try (MockServer server = new MockServer(text(503, "text/plain", "later"), frames(FRAMES))) {
            PjsRequest request = server.request()
                    .header("authorization", "fixed")
                    .headers(() -> {
                        if (calls.incrementAndGet() == 2) {
                            throw new IllegalStateException("no token");
                        }
                        return Map.of("Authorization", "Bearer " + calls);
                    })
                    .build();
            CLIENT.load(request).done().join();

            assertThat(server.requests)
                    .flatExtracting(sent -> sent.headers().get("Authorization"))
                    .containsExactly("Bearer 1", "Bearer 3");
        }
    }

    @Test
    void anErrorHasItsBodyAndHeaders() {
        String body = "{\"detail\":[{\"msg\":\"field required\"}]}";
        try (MockServer server = new MockServer(text(422, "application/json", body))) {
            PjsException refusal = failureOf(server.load().done(), Kind.HTTP);

            assertThat(refusal).hasMessageEndingWith("HTTP 422: [{\"msg\":\"field required\"}]");
            assertThat(refusal.body()).contains(body);
            assertThat(refusal.headers().firstValue("content-type")).contains("application/json");
        }
    }

    @Test
    void noContentIsNoError() {
        try (MockServer server = new MockServer(status(204, "X-Empty", "yes"))) {
            assertThat(server.load().when("", Object.class).join()).isNull();
            assertThat(CLIENT.records(server.url(), Object.class)).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Sun, 06 Nov 2033 08:49:37 GMT  | 37
            Sunday, 06-Nov-33 08:49:37 GMT | 37
            Sun Nov  6 08:49:37 2033       | 37
            Sun, 06 Nov 1994 08:49:37 GMT  | 0
            12                             | 12
            99999999999999999999           | 2147483647
            soon                           | 0
            """)
    void retryAfterIsSecondsOrADateByTheServersClock(String value, int seconds) {
        HttpHeaders headers = HttpHeaders.of(
                Map.of("Retry-After", List.of(value), "Date", List.of("Sun, 06 Nov 2033 08:49:00 GMT")),
                (name, text) -> true);

        assertThat(ErrorResponses.of(503, headers, new byte[0]).retryAfterSeconds())
                .isEqualTo(seconds);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ?v=2          | http://a/b/c/d;p?v=2
            ''            | http://a/b/c/d;p?q
            '#s'          | http://a/b/c/d;p?q
            g?y/../x      | http://a/b/c/g?y/../x
            ..            | http://a/b/
            ../../../g    | http://a/g
            /./g/.        | http://a/g/
            g//h%2F       | http://a/b/c/g//h%2F
            //g           | http://g
            https://g/../h | https://g/h
            """)
    void aLocationIsResolvedAsRfc3986Says(String location, String target) {
        assertThat(Urls.resolve(URI.create("http://a/b/c/d;p?q"), location)).hasToString(target);
    }

    @Test
    void aRedirectKeepsThePathAndThePartWhichIsCutOutOfPlainJson() {
        try (MockServer server = new MockServer(
                status(302, "Location", "?v=2"),
                exchange -> text(
                                200,
                                "application/json",
                                "{\"a\":[0,\"" + exchange.getRequestURI().getPath() + "\",2]}")
                        .give(exchange))) {
            LiveDocument part = CLIENT.load(server.request().at("/a").rows(1, 2).build());

            assertThat(part.done().join()).hasToString("[\"/doc\"]");
            assertThat(part.total()).hasValue(3);
            assertThat(server.queries()).endsWith("v=2&pjs_at=%2Fa&pjs_rows=1%3A2");
        }
    }

    @Test
    void aTimeKeepsItsOffset() {
        try (MockServer server = new MockServer(text(200, "application/json", "\"2026-05-01T10:00:00+02:00\""))) {
            assertThat(server.load().when("", OffsetDateTime.class).join()).hasToString("2026-05-01T10:00+02:00");
        }
    }

    @Test
    void everyGzipMemberIsReadHoweverLateItComes() {
        Semaphore taken = new Semaphore(0);
        try (MockServer server = new MockServer(exchange -> {
                    exchange.getResponseHeaders().add("Content-Encoding", "gzip");
                    OutputStream out = begin(exchange, "application/x-ndjson");
                    for (int row = 1; row <= 5; row++) {
                        out.write(gzip(row + "\n"));
                        out.flush();
                        taken.acquire();
                    }
                });
                Stream<Integer> rows = CLIENT.records(server.url(), Integer.class)) {
            assertThat(rows.peek(row -> taken.release()).toList()).containsExactly(1, 2, 3, 4, 5);
        }
    }

    @Test
    void gzipThatIsCutInsideALaterMemberIsNeverWhole() throws IOException {
        ByteArrayOutputStream members = new ByteArrayOutputStream();
        members.writeBytes(gzip("1\n"));
        int first = members.size();
        members.writeBytes(gzip("2\n"));
        byte[] both = members.toByteArray();

        assertThat(new GzipInput(new ByteArrayInputStream(both))).hasContent("1\n2\n");
        for (int end = first + 1; end < both.length; end++) {
            GzipInput cut = new GzipInput(new ByteArrayInputStream(both, 0, end));
            assertThatThrownBy(cut::readAllBytes).isInstanceOfAny(ZipException.class, EOFException.class);
        }
    }

    @Test
    void aFollowerResumesFromItsOwnEventIdAndKeepsToOneStream() {
        List<String> events = FRAMES.stream()
                .map(frame -> "data: " + frame.replaceFirst("\\{", "{\"stream\":\"a\",") + "\nid: 1~x:1\n\n")
                .toList();
        String other =
                "data: " + lines(flat("[]")).get(0).replaceFirst("\\{", "{\"stream\":\"b\",") + "\nid: 2~y:0\n\n";
        try (MockServer server = new MockServer(
                text(200, "text/event-stream", events.get(0) + events.get(1) + other + "id: 3~z:0\n"),
                text(200, "text/event-stream", String.join("", events.subList(2, events.size()))))) {
            assertThat(server.load().done().join()).hasToString(JSON);
            assertThat(server.queries()).containsExactly(null, "pjs_after=2%7Ey%3A0");
        }
    }

    @Test
    void aWatchOfAServerWithoutVersionsGivesTheDocumentAndFails() {
        try (MockServer server = new MockServer(text(200, "application/json", "[1]"))) {
            LiveDocument watch = CLIENT.load(server.request().watch().build());

            assertThat(watch.done().join()).hasToString("[1]");
            assertThat(failureOf(watch.watchEnd(), Kind.PROTOCOL)).hasMessageContaining("cannot be watched");
        }
    }
}
