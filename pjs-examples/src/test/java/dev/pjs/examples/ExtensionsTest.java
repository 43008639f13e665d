package dev.pjs.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.Pjs;
import dev.pjs.application.session.Subscription;
import dev.pjs.document.Document;
import dev.pjs.document.Node;
import dev.pjs.frame.Plan;
import dev.pjs.priority.Priority;
import dev.pjs.testing.Streams;
import dev.pjs.transport.netty.server.PjsServer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;

/** The examples that extend PJS, or talk to its server. */
class ExtensionsTest {

    @Test
    void unreadMessagesTravelFirst() {
        String inbox = "{\"messages\":[{\"text\":\"old\",\"unread\":false},{\"text\":\"new\",\"unread\":true}]}";

        Plan plan = Pjs.builder().strategy(new UnreadFirst()).build().plan(inbox.getBytes(UTF_8));

        assertThat(Streams.lines(plan.minPriority(Priority.HIGH)).toString())
                .contains("new")
                .doesNotContain("old");
        assertThat(Streams.rebuild(plan)).isEqualTo(inbox);
    }

    @Test
    void theSubscriberHearsOfAStreamThatWasRead() throws Exception {
        CompletableFuture<String> report = new CompletableFuture<>();
        try (PjsServer server = PjsServer.start(Http.ANY_PORT)) {
            Subscription subscription = UsageReport.start(server, report::complete);
            String session = Document.of(Http.post(server.uri() + "/pjs/sessions", "{}"))
                    .root()
                    .member("session_id")
                    .text();
            Http.post(server.uri() + "/pjs/stream/" + session, "{\"data\":{\"id\":7}}");

            List<String> frames = Http.frames(server.uri() + "/pjs/stream/" + session + "/frames");

            assertThat(report.get()).isEqualTo(session + " read " + frames.size() + " frames");
            subscription.close();
        }
    }

    @Test
    void theReplacedStoreIsServedAsItChanges() throws Exception {
        Map<String, String> texts = new ConcurrentHashMap<>(Map.of("a.json", "{\"name\":\"é\",\"id\":1}"));
        try (PjsServer server = MapStore.serve(texts, Http.ANY_PORT)) {
            String url = server.uri() + "/pjs/docs";

            assertThat(Http.get(url).body()).contains("\"path\":\"a.json\",\"bytes\":20");
            assertThat(Http.frames(url + "/a.json").get(1)).contains("\"priority\":100", "\"id\":1");
            texts.put("a.json", "[2]");
            assertThat(Http.get(url + "/a.json").body()).isEqualTo("[2]");
            assertThat(Http.get(url + "/shop.json").statusCode()).isEqualTo(404);
        }
    }

    @Test
    void theWebSocketClientShowsTheFirstProductAndThenTheCount() throws Exception {
        List<String> shown = new ArrayList<>();
        try (PjsServer server = PjsServer.start(Http.ANY_PORT)) {
            WebSocketClient.browse(server.uri().getAuthority(), shown::add);

            Node products = Document.of(
                            Http.get(server.uri() + "/pjs/docs/shop.json").body())
                    .root()
                    .member("products");
            Node first = products.firstChild();
            assertThat(shown)
                    .containsExactly(
                            first.member("name").text() + " for " + first.member("price"),
                            products.childCount() + " products");
        }
    }
}
