package dev.pjs.transport.netty;

import static dev.pjs.testing.Streams.receive;
import static dev.pjs.transport.netty.TestServer.assertProblem;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.application.request.Members;
import dev.pjs.application.request.Query;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Document;
import dev.pjs.document.Limits;
import dev.pjs.priority.Priority;
import dev.pjs.priority.Rule;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The spelling {@code pjs_NAME} of the stream options. */
@ExtendWith(NoLeaks.class)
class OptionNamesTest {
    private static final String JSON = "{\"a\":1,\"b\":2,\"c\":3}";
    private static final Routes ROUTES = MountedRoutesTest.NONE
            .get("/doc", call -> Document.of(JSON))
            .get("/public", call -> Reply.of(1).header("Cache-Control", "public, max-age=5"))
            .get("/echo", call -> call.query().all("format"));

    private static TestServer both;
    private static TestServer prefixed;

    @BeforeAll
    static void start() {
        both = new TestServer(ROUTES);
        prefixed = new TestServer(ROUTES.prefixedOptionsOnly());
    }

    @AfterAll
    static void stop() {
        both.close();
        prefixed.close();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "format=sse",
                "rule=$.c=critical",
                "strategy=nonsense",
                "frame_bytes=1",
                "priority=critical",
                "max_frames=0",
                "encoding=json-patch",
                "after=0123456789abcdef:end"
            })
    void bothSpellingsMeanTheSame(String option) throws Exception {
        String answer = both.post("/pjs/encode?pjs_" + option, JSON).body();

        assertThat(answer)
                .isEqualTo(both.post("/pjs/encode?" + option, JSON).body())
                .isNotEqualTo(both.post("/pjs/encode", JSON).body());
    }

    @Test
    void thePrefixedNameWinsAndRulesAddUp() {
        Query query = Query.parse("pjs_rule=$.b=low&rule=$.a=high&pjs_priority=high&priority=urgent");
        String message = "{'pjs_rules':['$.b=low'],'rules':['$.a=high'],'pjs_priority':'high','priority':'urgent'}";

        for (StreamOptions options : List.of(StreamOptions.of(query, null, Settings.DEFAULTS), ofMessage(message))) {
            assertThat(options.rules()).containsExactly(Rule.parse("$.a=high"), Rule.parse("$.b=low"));
            assertThat(options.minPriority()).isEqualTo(Priority.parse("high"));
        }
        assertThat(StreamOptions.of(query.prefixedOptionsOnly(), null, Settings.DEFAULTS)
                        .rules())
                .containsExactly(Rule.parse("$.b=low"));
        assertThatThrownBy(() -> ofMessage("{'pjs_prioirty':1}")).hasMessageContaining("prioirty");
    }

    private static StreamOptions ofMessage(String options) {
        return StreamOptions.of(
                Members.of(options.replace('\'', '"').getBytes(UTF_8), Limits.DEFAULT), Settings.DEFAULTS);
    }

    @Test
    void aMountedRouteKeepsAFormatOfItsOwn() throws Exception {
        assertThat(both.get("/echo?format=xlsx").body()).isEqualTo("[\"xlsx\"]");
        assertThat(prefixed.get("/echo?format=json").body()).isEqualTo("[\"json\"]");
        assertProblem(both.get("/echo?pjs_format=xlsx"), 400, "bad_request", "xlsx");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ?format=sse&priority=urgent | */*                                            | application/json
            ?encoding=utf-8             | text/event-stream, application/json            | application/json
            ?after=cursor               | application/x-ndjson                           | application/json
            ?a                          | application/json, application/pjs+ndjson;q=0.5 | application/json
            ?a                          | application/pjs+ndjson;q=0                     | application/json
            ?priority=urgent            | application/json, application/pjs+ndjson       | application/pjs+ndjson
            ?format=json&pjs_format=sse | */*                                            | text/event-stream
            """)
    void routesCanLeaveEveryPlainNameAlone(String query, String accept, String type) throws Exception {
        assertThat(prefixed.get("/doc" + query, "Accept", accept).headers().firstValue("Content-Type"))
                .contains(type);
    }

    @Test
    void framesThatAcceptChoseStayOutOfSharedCaches() throws Exception {
        assertThat(prefixed.get("/public", "Accept", "application/pjs+ndjson")
                        .headers()
                        .firstValue("Cache-Control"))
                .contains("private, max-age=5, no-transform");
        assertThat(prefixed.get("/public?pjs_format=sse").headers().firstValue("Cache-Control"))
                .contains("public, max-age=5, no-transform");
    }

    @Test
    void routesThatLeavePlainNamesAloneTakePrefixedOnes() throws Exception {
        String query = "?pjs_format=ndjson&pjs_strategy=flat&pjs_rule=$.b=high&rule=$.a=high&pjs_priority=high";

        assertThat(receive(prefixed.get("/doc" + query).body().lines().toList()).document())
                .hasToString("{\"b\":2}");
    }
}
