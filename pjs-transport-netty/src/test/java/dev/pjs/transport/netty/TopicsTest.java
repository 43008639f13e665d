package dev.pjs.transport.netty;

import static dev.pjs.transport.netty.TestServer.assertProblem;
import static dev.pjs.transport.netty.TestServer.json;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Topics on one server, and who may publish them. */
@ExtendWith(NoLeaks.class)
class TopicsTest extends TopicsContract {
    private static final String READ_KEY = "a-key-that-only-reads";
    private static final String PUBLISH_KEY = "a-key-that-publishes";
    private static TestServer server;

    @BeforeAll
    static void start() {
        server = new TestServer(SETTINGS.toArray(String[]::new));
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @Override
    TestServer writer() {
        return server;
    }

    @Override
    TestServer reader() {
        return server;
    }

    @Test
    void publishingIsOffUnlessItIsAskedFor() throws Exception {
        try (TestServer plain = new TestServer("api_keys=" + READ_KEY)) {
            assertProblem(plain.send("PUT", PRICES, "1", "PJS-Key", READ_KEY), 403, "forbidden", "--allow-publish");
            assertProblem(plain.send("DELETE", PRICES, null), 403, "forbidden", "publish_keys");
        }
    }

    @Test
    void onlyAPublishKeyPublishesAndItCanBeReplaced() throws Exception {
        String readers = "api_keys=" + READ_KEY;
        try (TestServer keyed = new TestServer(readers, "publish_keys=" + PUBLISH_KEY, "allow_publish=true")) {
            String ticket = json(keyed.post("/pjs/tickets", "", "PJS-Key", PUBLISH_KEY))
                    .get("ticket")
                    .asText();
            publish(keyed, PRICES, "1", "Authorization", "Bearer " + PUBLISH_KEY);

            assertProblem(keyed.send("PUT", PRICES, "2"), 401, "unauthorized", "publish_keys");
            assertProblem(keyed.send("PUT", PRICES + "?ticket=" + ticket, "2"), 401, "unauthorized", "publish_keys");
            assertProblem(keyed.send("DELETE", PRICES, null, "PJS-Key", READ_KEY), 403, "forbidden", "only reads");
            assertThat(keyed.get(PRICES).statusCode()).isEqualTo(401);
            assertThat(keyed.get(PRICES + "?ticket=" + ticket).body()).isEqualTo("1");

            keyed.server.reload(TestServer.settingsOf(readers, "publish_keys=the-next-key-that-publishes"));
            assertThat(keyed.send("PUT", PRICES, "2", "PJS-Key", PUBLISH_KEY).statusCode())
                    .isEqualTo(401);
            publish(keyed, PRICES, "3", "PJS-Key", "the-next-key-that-publishes");
            assertThat(keyed.get(PRICES, "PJS-Key", READ_KEY).body()).isEqualTo("3");
        }
    }

    @Test
    void watchersLeaveHalfOfTheCompressorsToOtherResponses() throws Exception {
        try (TestServer small = new TestServer("allow_publish=true", "compression_memory=80KiB")) {
            publish(small, PRICES, page(1));
            List<HttpResponse<InputStream>> responses = new ArrayList<>();
            for (String target : List.of(WATCH, WATCH, PRICES + "?format=ndjson&since=0")) {
                responses.add(TestServer.HTTP_1.send(
                        small.request(target, "Accept-Encoding", "gzip").build(), BodyHandlers.ofInputStream()));
            }

            assertThat(responses)
                    .map(response ->
                            response.headers().firstValue("Content-Encoding").orElse("none"))
                    .containsExactly("gzip", "none", "gzip");
            for (HttpResponse<InputStream> response : responses) {
                response.body().close();
            }
        }
    }

    @Test
    void aPageOfAnotherOriginOrHostCannotPublish() throws Exception {
        assertProblem(
                server.send("PUT", PRICES, "1", "Origin", "https://other.example"), 403, "origin_not_allowed", "");
        assertThat(server.converse(
                        "PUT " + PRICES + " HTTP/1.1\nHost: other.example\nConnection: close\nContent-Length: 1\n\n1"))
                .contains("host_not_allowed");
        assertThat(server.get(PRICES).statusCode()).isEqualTo(404);
    }
}
