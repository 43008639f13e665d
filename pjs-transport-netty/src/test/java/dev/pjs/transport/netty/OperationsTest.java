package dev.pjs.transport.netty;

import static dev.pjs.transport.netty.TestServer.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pjs.testing.Needs;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What the server and the manual say of it is true. */
@ExtendWith(NoLeaks.class)
class OperationsTest {
    private final TestServer server = new TestServer();

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void metricsHaveTheirNamesAsScraped() throws Exception {
        server.post("/pjs/sessions", "");
        int bytes = server.post("/pjs/encode", "[1]").body().length();

        assertThat(server.get("/metrics").body().lines())
                .contains(
                        "pjs_active_sessions 1.0",
                        "pjs_total_sessions_created 1",
                        "pjs_frames_processed_total 3.0",
                        "pjs_bytes_streamed_total " + bytes + ".0",
                        "pjs_frame_processing_time_ms_count 3",
                        "# TYPE pjs_frame_processing_time_ms histogram",
                        "pjs_time_to_first_frame_ms_count 1",
                        "pjs_open_connections 1.0",
                        "pjs_requests_total{route=\"/pjs/sessions\",status=\"201\"} 1.0")
                .anyMatch(line -> line.startsWith("jvm_memory_used_bytes{"));
    }

    @Test
    void openApiDescribesExactlyTheRoutesAndTheirAnswers() throws Exception {
        JsonNode api = json(server.get("/pjs/openapi.json"));
        List<String> described = new ArrayList<>();
        api.get("paths")
                .forEachEntry((path, methods) -> methods.forEachEntry((method, operation) ->
                        described.add(method.toUpperCase(Locale.ROOT) + ' ' + path + ' ' + operation.has("security"))));

        assertThat(described)
                .containsExactlyInAnyOrderElementsOf(server.router().routes().stream()
                        .map(route -> route.method() + ' ' + route.pattern() + ' ' + route.anonymous())
                        .toList());
        assertThat(api.findValuesAsText("$ref"))
                .noneMatch(reference -> api.at(reference.substring(1)).isMissingNode());
        JsonNode session = json(server.post("/pjs/sessions", ""));
        String url = "/pjs/sessions/" + session.get("session_id").asText();
        assertHasTheMembersOf(
                session, api.at("/paths/~1pjs~1sessions/post/responses/201/content/application~1json/schema"));
        assertHasTheMembersOf(json(server.get(url)), api.at("/components/schemas/Session"));
        assertHasTheMembersOf(
                json(server.get("/pjs/health")),
                api.at("/paths/~1pjs~1health/get/responses/200/content/application~1json/schema"));
        assertHasTheMembersOf(
                json(server.get("/nowhere")),
                api.at("/components/responses/Problem/content/application~1problem+json/schema"));
    }

    private static void assertHasTheMembersOf(JsonNode answer, JsonNode schema) {
        assertThat(answer.fieldNames())
                .toIterable()
                .isNotEmpty()
                .containsExactlyElementsOf(() -> schema.get("properties").fieldNames());
    }

    @Test
    void theWalkThroughOfTheManualRuns() throws Exception {
        String page = Files.readString(Needs.PROJECT.resolve("docs/server.md"));
        String section = page.substring(
                page.indexOf("## Sessions with curl"), page.indexOf("\n## ", page.indexOf("## Sessions with curl")));
        List<String> blocks = Pattern.compile("(?s)```\\w+\n(.*?)```")
                .matcher(section)
                .results()
                .map(block -> block.group(1))
                .toList();
        Needs.program("curl");

        String printed = Programs.run(
                "bash", "-euo", "pipefail", "-c", blocks.get(0).replace("http://127.0.0.1:3000", server.url("")));

        assertThat(printed.replaceAll("[0-9a-f]{16}", "ID").strip())
                .isEqualTo(blocks.get(1).strip());
    }

    @Test
    void servesTheClientAndTheDemoAndNothingElseFromTheJar() throws Exception {
        assertThat(server.get("/pjs/client/index.js").headers().firstValue("Content-Type"))
                .contains("text/javascript; charset=utf-8");
        assertThat(server.get("/")
                        .headers()
                        .firstValue("Content-Security-Policy")
                        .orElseThrow())
                .startsWith("default-src 'self'");
        assertThat(server.converse("GET /pjs/client/../openapi.json HTTP/1.0\n\n"))
                .contains(" 404 ");
        try (TestServer bare = new TestServer("demo=false")) {
            assertThat(bare.get("/").statusCode()).isEqualTo(404);
        }
    }
}
