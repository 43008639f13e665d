package outside;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static outside.Running.FRAMES;
import static outside.Running.SHOP;
import static outside.Running.header;
import static outside.Running.next;
import static outside.Running.receive;
import static outside.Running.send;

import dev.pjs.frame.Frame;
import dev.pjs.frame.Reassembler;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.BufferedReader;
import java.io.FilterInputStream;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What holds on both web stacks and both lines of Boot. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class StarterTest {
    private static final String ANN = "{\"full_name\":\"Ann\",\"card\":\"*1234\"}";
    private static final String PAGE =
            "{\"title\":\"Lamps\",\"owner\":" + ANN + ",\"seller\":" + ANN + ",\"stock\":3,\"note\":\"new\"}";

    private final Shop shop = SHOP.shop();

    @AfterEach
    void reset() {
        shop.seller = CompletableFuture.completedFuture(Shop.ANN);
        shop.firstRow = 0;
    }

    @ParameterizedTest
    @CsvSource({"/page,identity", "/page,gzip", "/future,identity", "/entity,identity"})
    void framesArriveWhileAMemberIsHeldAndEndAsThePlainAnswer(String path, String coding) throws Exception {
        shop.seller = new CompletableFuture<>();
        var response = Running.open(SHOP.request(path, FRAMES, "ann").header("Accept-Encoding", coding));
        assertThat(header(response, "Content-Type")).isEqualTo(FRAMES);

        InputStream body = coding.equals("gzip") ? gunzip(response.body()) : response.body();
        try (BufferedReader lines = new BufferedReader(new InputStreamReader(body, UTF_8))) {
            Reassembler page = new Reassembler();
            while (page.json("/title").filter(title -> title.toString().equals("\"Lamps\"")).isEmpty()) {
                page.accept(next(lines));
            }
            assertThat(page.hasEnded()).isFalse();

            shop.seller.complete(Shop.ANN);
            while (!page.hasEnded()) {
                page.accept(next(lines));
            }
            assertThat(page.document()).hasToString(PAGE);
        }
        assertThat(SHOP.get(path, "*/*").body()).isEqualTo(PAGE);
    }

    /** The JDK's stream always claims to have more, on which a reader would wait for it. */
    private static InputStream gunzip(InputStream in) throws Exception {
        return new FilterInputStream(new GZIPInputStream(in)) {
            @Override
            public int available() {
                return 0;
            }
        };
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /offer  | {"price":{"retail":10}}
            /nested | {"rows":[1,{"late":"*1234"}]}
            /lookup | ["found"]
            """)
    void lateValuesAreWrittenByTheApplicationsMapper(String path, String json) throws Exception {
        assertThat(SHOP.documentOfFrames(path)).isEqualTo(json);
        assertThat(SHOP.get(path, "application/json").body()).isEqualTo(json);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/account", "/pets", "/audited"})
    void framesHaveWhatSpringWrites(String path) throws Exception {
        assertThat(SHOP.documentOfFrames(path))
                .isEqualToIgnoringWhitespace(SHOP.get(path, "application/json").body());
    }

    @Test
    void otherRequestsGetWhatTheyGetWithoutPjs() throws Exception {
        Running without = Running.start("pjs.enabled=false");
        try {
            for (String path : List.of("/account", "/pets", "/audited", "/text", "/rows?at=/x&since=0", "/sold-out")) {
                for (String accept : List.of("*/*", "application/json", "text/html, */*;q=0.8")) {
                    HttpResponse<String> before = without.get(path, accept);
                    HttpResponse<String> after = SHOP.get(path, accept);

                    assertThat(after.statusCode()).as(path).isEqualTo(before.statusCode());
                    assertThat(after.body()).as(path).isEqualTo(before.body());
                    assertThat(comparable(after)).as(path).isEqualTo(comparable(before));
                }
            }
            assertThat(without.get("/account", FRAMES).statusCode()).isEqualTo(406);
        } finally {
            without.context().close();
        }
        assertThat(header(SHOP.get("/account", "*/*"), "Vary").toLowerCase().split(", ?")).contains("accept");
    }

    private static Map<String, List<String>> comparable(HttpResponse<?> response) {
        Map<String, List<String>> headers = new TreeMap<>(response.headers().map());
        headers.keySet().removeAll(List.of("date", "vary"));
        return headers;
    }

    @Test
    void noOtherFormatAppears() throws Exception {
        assertThat(SHOP.get("/account", "application/yaml").statusCode()).isEqualTo(406);
        assertThat(SHOP.get("/pjs/docs/shop.json", "*/*").statusCode()).isEqualTo(404);
    }

    @Test
    void anEntityKeepsItsStatusAndHeaders() throws Exception {
        HttpResponse<String> frames = SHOP.get("/entity", FRAMES);
        HttpResponse<String> plain = SHOP.get("/entity", "*/*");

        for (HttpResponse<String> response : List.of(frames, plain)) {
            assertThat(response.statusCode()).isEqualTo(201);
            assertThat(header(response, "X-Shop")).isEqualTo("north");
            assertThat(header(response, "Vary").toLowerCase().split(", ?")).contains("x-tenant", "accept");
        }
        assertThat(header(frames, "Cache-Control")).isEqualTo("private, no-transform");
        assertThat(header(plain, "Cache-Control")).isEqualTo("private");
        assertThat(header(plain, "Content-Type")).isEqualTo("application/vnd.shop+json");
    }

    @Test
    void securityKeepsItsSay() throws Exception {
        HttpResponse<String> frames = SHOP.get("/page", FRAMES);

        assertThat(header(frames, "Cache-Control")).contains("no-store", "no-transform");
        assertThat(header(frames, "X-Content-Type-Options")).isEqualTo("nosniff");
        assertThat(send(SHOP.request("/page", FRAMES, "nobody")).statusCode()).isEqualTo(401);
    }

    @Test
    void errorsAreTheApplications() throws Exception {
        HttpResponse<String> handled = SHOP.get("/sold-out", FRAMES);
        assertThat(handled.statusCode()).isEqualTo(410);
        assertThat(handled.body()).isEqualToIgnoringWhitespace("{\"reason\":\"sold out\"}");

        HttpResponse<String> unknown = SHOP.get("/nothing", FRAMES);
        assertThat(unknown.statusCode()).isEqualTo(404);
        assertThat(unknown.body()).contains("Not Found");
    }

    @Test
    void aFailedMemberIsAnErrorFrameOrGoesToTheExceptionHandlers() throws Exception {
        shop.seller = CompletableFuture.failedFuture(new Shop.SoldOut());

        assertThat(receive(SHOP.get("/page", FRAMES)).failure("/seller")).isPresent();
        assertThat(SHOP.get("/page", "application/json").statusCode()).isEqualTo(410);
    }

    @Test
    void aReaderThatLeavesCancelsTheWork() throws Exception {
        shop.seller = new CompletableFuture<>();
        try (BufferedReader lines = SHOP.lines("/page")) {
            next(lines);
        }
        assertThatThrownBy(shop.seller::get).isInstanceOf(CancellationException.class);
    }

    @Test
    void rulesAndPrefixedOptionsApply() throws Exception {
        assertThat(SHOP.get("/ranked?format=sse&pjs_priority=critical", FRAMES).body()).contains("\"name\":\"sse\"");
        assertThat(SHOP.get("/ranked?pjs_priority=critical&pjs_rule=$.name=low", FRAMES).body())
                .contains("\"complete\"")
                .doesNotContain("Tom");
        assertThat(SHOP.get("/page?pjs_format=sse", "text/event-stream").body()).contains("data:", "Lamps");
        assertThat(SHOP.get("/page?pjs_priority=soon", FRAMES).statusCode()).isEqualTo(400);
    }

    @Test
    void aPartIsSentAsFramesOrPlain() throws Exception {
        HttpResponse<String> plain = SHOP.get("/rows?pjs_at=/rows&pjs_rows=1:3", "*/*");

        assertThat(plain.body()).isEqualTo("[\"row 1\",\"row 2\"]");
        assertThat(header(plain, "PJS-Total")).isEqualTo("300");
        assertThat(SHOP.documentOfFrames("/page?pjs_at=/seller")).isEqualTo(ANN);
    }

    @Test
    void anUpdateIsGivenOnlyToTheSameCaller() throws Exception {
        String since = "/rows?pjs_since=" + receive(SHOP.get("/rows?pjs_since=0", FRAMES)).version().orElseThrow();
        shop.firstRow = 1;

        assertThat(send(SHOP.request(since, FRAMES, "bob")).body()).startsWith("{\"type\":\"skeleton\"");
        HttpResponse<String> update = SHOP.get(since, FRAMES);
        assertThat(update.body()).startsWith("{\"type\":\"edit\"");
        assertThat(header(update, "ETag")).isEmpty();
    }

    @Test
    void theBodyIsPartOfWhoAsks() throws Exception {
        String version = receive(send(search("0", "lamps"))).version().orElseThrow();
        shop.firstRow = 1;

        assertThat(send(search(version, "desks")).body()).startsWith("{\"type\":\"skeleton\"");
        assertThat(send(search(version, "lamps")).body()).startsWith("{\"type\":\"edit\"");
    }

    private static HttpRequest.Builder search(String since, String words) {
        return SHOP.request("/search?pjs_since=" + since, FRAMES, "ann")
                .header("Content-Type", "application/json")
                .POST(BodyPublishers.ofString("{\"words\":\"" + words + "\"}"));
    }

    /** There are more watchers than Tomcat has threads. */
    @Test
    void watchersOfATopicHoldNoThread() throws Exception {
        shop.scores.publish("{\"home\":0}");
        List<BufferedReader> watchers = new ArrayList<>();
        for (int i = 0; i < 20; i++) {
            watchers.add(SHOP.lines("/scores?pjs_watch=true"));
            nextVersion(watchers.get(i));
        }
        MeterRegistry registry = SHOP.context().getBean(MeterRegistry.class);
        assertThat(registry.get("pjs.active.streams").gauge().value()).isGreaterThanOrEqualTo(20);
        assertThat(registry.get("pjs.frames.processed").counter().count()).isGreaterThanOrEqualTo(20);

        String version = shop.scores.publish("{\"home\":1}");
        for (BufferedReader watcher : watchers) {
            assertThat(nextVersion(watcher)).contains(version);
            watcher.close();
        }
        assertThat(SHOP.get("/scores", "*/*").body()).isEqualTo("{\"home\":1}");
        while (registry.get("pjs.active.streams").gauge().value() > 0) {
            Thread.sleep(10);
        }
    }

    @Test
    void aWatchOutlastsTheAsyncTimeoutAndEndsAtShutdown() throws Exception {
        Running other = Running.start("spring.mvc.async.request-timeout=1ms");
        other.shop().scores.publish("{}");
        try (BufferedReader watcher = other.lines("/scores?pjs_watch=true")) {
            nextVersion(watcher);
            for (int heartbeats = 0; heartbeats < 15; heartbeats++) { // Tomcat looks for timeouts once a second
                assertThat(watcher.readLine()).isEmpty();
            }
            other.context().close();

            assertThat(next(watcher).toString()).contains("\"code\":\"unavailable\"");
        }
    }

    private static String nextVersion(BufferedReader watcher) throws Exception {
        Frame frame = next(watcher);
        return frame.type() == Frame.Type.COMPLETE ? frame.toString() : nextVersion(watcher);
    }
}
