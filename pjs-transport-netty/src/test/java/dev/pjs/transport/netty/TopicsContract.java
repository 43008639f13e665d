package dev.pjs.transport.netty;

import static dev.pjs.transport.netty.TestServer.assertProblem;
import static dev.pjs.transport.netty.TestServer.json;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.document.Document;
import dev.pjs.frame.Frame;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What topics do on any store. Publishers and readers use one server, or two that share the store. */
abstract class TopicsContract {
    /** The comparison with the store is too rare to happen, so a watcher learns only what it is told. */
    static final List<String> SETTINGS =
            List.of("allow_publish=true", "topics.max_count=3", "topics.memory=20KB", "watch.poll_interval=1h");

    static final String PRICES = "/pjs/topics/prices";
    static final String WATCH = PRICES + "?format=ndjson&watch=true";

    abstract TestServer writer();

    abstract TestServer reader();

    static String page(int price) {
        return "{\"price\":" + price + ",\"rows\":[1,2,3],\"note\":\"" + "n".repeat(300) + "\"}";
    }

    static String publish(TestServer node, String target, String body, String... headers) throws Exception {
        HttpResponse<String> response = node.send("PUT", target, body, headers);
        assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
        return json(response).get("version").asText();
    }

    @AfterEach
    void deleteAll() throws Exception {
        for (String url : json(writer().get("/pjs/topics")).findValuesAsText("url")) {
            assertThat(writer().send("DELETE", url, null).statusCode()).isEqualTo(204);
        }
    }

    @Test
    void aWatcherGetsEachVersionUntilTheTopicIsDeleted() throws Exception {
        assertProblem(reader().get(WATCH), 404, "not_found", "there is no topic 'prices'");
        String first = publish(writer(), PRICES, page(1));
        try (TestWatch watch = new TestWatch(reader(), WATCH)) {
            assertThat(watch.next()).isEqualTo(Frame.Type.SKELETON);
            assertThat(watch.version()).isEqualTo(first);
            assertProblem(writer().send("PUT", PRICES, "{\"price\":"), 400, "invalid_json", "");
            assertThat(publish(writer(), PRICES, " " + page(1))).isEqualTo(first);
            String second = publish(writer(), PRICES, page(2));

            assertThat(watch.next()).isEqualTo(Frame.Type.EDIT);
            assertThat(watch.document()).isEqualTo(page(2));
            assertThat(watch.version()).isEqualTo(second);
            assertThat(writer().send("DELETE", PRICES, null).statusCode()).isEqualTo(204);
            watch.assertEndsWith("topic_ended");
        }
        assertProblem(reader().get(PRICES), 404, "not_found", "prices");
        assertProblem(writer().send("DELETE", PRICES, null), 404, "not_found", "prices");
    }

    @Test
    void aTopicIsReadLikeAFileAsSoonAsItIsPublished() throws Exception {
        String first = publish(writer(), PRICES, page(1));
        String tag = reader().get(PRICES).headers().firstValue("ETag").orElseThrow();
        assertThat(reader().get(PRICES, "If-None-Match", tag).statusCode()).isEqualTo(304);
        assertThat(reader().get(PRICES + "?format=ndjson&since=0").body()).contains(first);
        String second = publish(writer(), PRICES, page(2));

        assertThat(reader().get(PRICES, "If-None-Match", tag).body()).isEqualTo(page(2));
        assertThat(reader().get(PRICES + "?format=ndjson&pjs_since=" + first).body())
                .contains("\"edit\":{\"price\":2}", second);
        assertThat(reader().get(PRICES + "?at=/price&of=" + first).body()).isEqualTo("1");
        HttpResponse<String> part = reader().get(PRICES + "?at=/rows&rows=1:2");
        assertThat(part.body()).isEqualTo("[2]");
        assertThat(part.headers().firstValue("PJS-Total")).contains("3");
        assertThat(reader().get("/pjs/topics").body().strip())
                .isEqualTo("{\"topics\":[{\"name\":\"prices\",\"version\":\"%s\",\"bytes\":%d,\"url\":\"%s\"}]}"
                        .formatted(second, page(2).length(), PRICES));
    }

    @Test
    void aWebSocketWatchesAPartOfATopic() throws Exception {
        publish(writer(), PRICES, page(1));
        try (TestSocket socket = new TestSocket(reader().url("/pjs/ws"))) {
            socket.send("{'type':'subscribe','stream':'a','topic':'prices','options':{'watch':true,'at':'/price'}}");
            socket.readStream();
            publish(writer(), PRICES, page(7));

            assertThat(socket.readStream())
                    .last()
                    .asString()
                    .contains(Document.of("7").version());
            socket.send("{'type':'subscribe','stream':'b','topic':'prices','document':'shop.json'}");
            assertThat(socket.read()).contains("bad_request", "'topic'");
        }
    }

    @Test
    void defaultsStayUntilAPublisherGivesOthersAndAReaderOverridesThem() throws Exception {
        publish(writer(), PRICES + "?rule=$.price=201&strategy=flat", page(1));
        publish(writer(), PRICES, page(2));
        String frames = PRICES + "?format=ndjson";

        assertThat(reader().get(frames).body()).contains("\"priority\":201");
        assertThat(reader().get(frames + "&rule=$.price=202").body()).contains("\"priority\":202");
        publish(writer(), PRICES + "?pjs_rule=$.price=203", page(2));
        assertThat(reader().get(frames).body()).contains("\"priority\":203");
        assertProblem(writer().send("PUT", PRICES + "?rule=nonsense", page(3)), 400, "invalid_rule", "");
        assertThat(reader().get(PRICES).body()).isEqualTo(page(2));
    }

    @Test
    void aConditionNamesVersions() throws Exception {
        assertProblem(writer().send("PUT", PRICES, "0", "If-Match", "*"), 412, "precondition_failed", "not exist");
        String first = publish(writer(), PRICES, "1", "If-None-Match", "*");
        assertProblem(writer().send("PUT", PRICES, "0", "If-None-Match", "*"), 412, "precondition_failed", first);
        String second = publish(writer(), PRICES, "2", "If-Match", "\"other\", \"" + first + '"');
        assertProblem(writer().send("PUT", PRICES, "0", "If-Match", first), 412, "precondition_failed", second);
        assertProblem(writer().send("PUT", PRICES, "0", "If-Match", ""), 412, "precondition_failed", second);
        assertProblem(writer().send("DELETE", PRICES, null, "If-Match", first), 412, "precondition_failed", second);
        String third = publish(writer(), PRICES, "3", "If-Match", second);

        assertThat(writer().send("DELETE", PRICES, null, "If-Match", third).statusCode())
                .isEqualTo(204);
    }

    @Test
    void publishersThatRaceWithIfMatchLoseNoChange() throws Exception {
        publish(writer(), PRICES, "0");
        List<Callable<Integer>> adders = new ArrayList<>();
        for (TestServer node : List.of(writer(), reader(), writer(), reader())) {
            adders.add(() -> {
                int added = 0;
                for (int attempt = 0; attempt < 15; attempt++) {
                    HttpResponse<String> read = node.get(PRICES);
                    String next = String.valueOf(Integer.parseInt(read.body()) + 1);
                    String tag = read.headers().firstValue("ETag").orElseThrow();
                    added += node.send("PUT", PRICES, next, "If-Match", tag).statusCode() == 200 ? 1 : 0;
                }
                return added;
            });
        }
        ExecutorService threads = Executors.newCachedThreadPool();
        int total = 0;
        for (Future<Integer> added : threads.invokeAll(adders)) {
            total += added.get();
        }
        threads.shutdown();

        assertThat(Integer.parseInt(reader().get(PRICES).body()))
                .isEqualTo(total)
                .isGreaterThanOrEqualTo(15);
    }

    @Test
    void topicsAreBoundedInNumberAndBytes() throws Exception {
        String large = '"' + "x".repeat(12_000) + '"';
        publish(writer(), "/pjs/topics/a", large);
        publish(writer(), "/pjs/topics/a", large.replace('x', 'y'));
        publish(reader(), "/pjs/topics/b", "1");
        publish(reader(), "/pjs/topics/c", "1");

        assertProblem(writer().send("PUT", "/pjs/topics/d", "1"), 507, "topics_full", "topics.max_count");
        assertProblem(writer().send("PUT", "/pjs/topics/b", large), 507, "topics_full", "topics.memory");
        assertProblem(
                writer().send("PUT", "/pjs/topics/a", '[' + large + ',' + large + ']'),
                413,
                "too_large",
                "topics.memory");
        assertProblem(writer().send("PUT", "/pjs/topics/a%20b", "1"), 400, "bad_request", "1 to 128");
        assertThat(reader().get("/pjs/topics/b").body()).isEqualTo("1");
        writer().send("DELETE", "/pjs/topics/a", null);
        publish(reader(), "/pjs/topics/d", large);
    }
}
