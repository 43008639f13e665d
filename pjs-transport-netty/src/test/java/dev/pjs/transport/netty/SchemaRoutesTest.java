package dev.pjs.transport.netty;

import static dev.pjs.transport.netty.TestServer.assertProblem;
import static dev.pjs.transport.netty.TestServer.json;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.Pjs;
import dev.pjs.application.document.SchemaValidator;
import dev.pjs.document.Document;
import dev.pjs.infrastructure.schema.JsonSchema;
import dev.pjs.infrastructure.schema.Violation;
import dev.pjs.priority.Rule;
import dev.pjs.testing.Needs;
import dev.pjs.transport.netty.server.PjsServer;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The schema and its answers are those of docs/schemas.md. */
class SchemaRoutesTest {
    private static final String VALID = "{\"items\":[{\"reviews\":[\"ok\"],\"price\":19.90}],\"id\":7}";
    private static final String INVALID = "{\"id\":\"7\",\"items\":[{\"price\":19.999}]}";

    @TempDir
    Path folder;

    private TestServer server;
    private List<String> examples;
    private String schemaText;

    @BeforeEach
    void start() throws IOException {
        examples = Pattern.compile("(?s)```\\w+\n(.*?)```")
                .matcher(Files.readString(Needs.PROJECT.resolve("docs/schemas.md")))
                .results()
                .map(block -> block.group(1))
                .toList();
        schemaText = examples.get(0);
        server = new TestServer("directory=" + folder, "schema.steps_per_byte=8");
    }

    @AfterEach
    void stop() {
        server.close();
    }

    private String session() throws Exception {
        return json(server.post("/pjs/sessions", "{}")).get("session_id").asText();
    }

    private HttpResponse<String> post(String session, String data, String schema) throws Exception {
        return server.post("/pjs/stream/" + session, "{\"data\":" + data + ",\"schema\":" + schema + "}");
    }

    private List<Integer> priorities(String target) throws Exception {
        List<Integer> found = new ArrayList<>();
        json(server.get(target)).findValues("priority").forEach(priority -> found.add(priority.asInt()));
        return found;
    }

    @Test
    void aPostedDocumentIsRefusedOrRankedByItsSchema() throws Exception {
        String session = session();

        assertThat(json(post(session, INVALID, schemaText))).isEqualTo(new ObjectMapper().readTree(examples.get(2)));
        assertThat(json(server.get("/pjs/sessions/" + session)).get("streams")).isEmpty();

        assertThat(post(session, VALID, schemaText).statusCode()).isEqualTo(201);
        assertThat(priorities("/pjs/stream/" + session + "/frames")).containsExactly(255, 100, 80, 20);

        post(session, VALID, schemaText + ",\"rules\":[\"$.id=5\"]");
        assertThat(priorities("/pjs/stream/" + session + "/frames")).containsExactly(255, 80, 20, 5);
    }

    @Test
    void eachRefusalHasItsCode() throws Exception {
        String session = session();

        assertProblem(post(session, "1", "{\"type\":7}"), 400, "invalid_schema", "'/type'");
        assertProblem(post(session, "1", "false"), 422, "schema_violation", "at ''");
        assertProblem(
                post(session, '"' + "a".repeat(60) + "!\"", "{\"pattern\":\"^(.*a){30}$\"}"),
                422,
                "schema_too_costly",
                "schema.steps_per_byte");
        for (int count : List.of(100, 101)) {
            JsonNode problem = json(post(session, "[" + "1,".repeat(count) + "2]", "{\"items\":{\"const\":2}}"));
            assertThat(problem.get("violations")).hasSize(100);
            assertThat(problem.get("truncated").asBoolean()).isEqualTo(count > 100);
        }
    }

    @Test
    void aServedFileFollowsItsSchemaAsBothChange() throws Exception {
        Path file = Files.writeString(folder.resolve("shop.json"), INVALID);
        assertThat(server.get("/pjs/docs/shop.json").statusCode()).isEqualTo(200);

        Path schema = Files.writeString(folder.resolve("shop.schema.json"), schemaText, UTF_16);
        assertProblem(server.get("/pjs/docs/shop.json"), 422, "schema_violation", "'/id'");
        assertProblem(server.get("/pjs/docs/shop.json?format=sse"), 422, "schema_violation", "'/id'");
        assertThat(json(server.get("/pjs/docs")).findValuesAsText("path")).containsExactly("shop.json");

        Files.writeString(file, VALID);
        assertThat(priorities("/pjs/docs/shop.json?format=json")).containsExactly(255, 100, 80, 20);
        Files.writeString(folder.resolve("shop.rules"), "$.id=5\n$..price=6");
        assertThat(priorities("/pjs/docs/shop.json?format=json&rule=$.id=4")).containsExactly(255, 20, 6, 4);

        Files.writeString(schema, "{\"required\":\"id\"}");
        assertProblem(server.get("/pjs/docs/shop.json"), 422, "invalid_schema", "shop.json: the schema is wrong at");
        Files.writeString(schema, "{\n,}");
        assertProblem(server.get("/pjs/docs/shop.json"), 422, "invalid_schema", "line 2");

        Files.delete(schema);
        assertThat(server.get("/pjs/docs/shop.json").body()).isEqualTo(VALID);
    }

    @Test
    void aServedFileIsCheckedOnce() throws Exception {
        Files.writeString(folder.resolve("shop.json"), VALID);
        Files.writeString(folder.resolve("shop.schema.json"), "true");
        AtomicInteger checks = new AtomicInteger();
        SchemaValidator counting = (document, schema) -> List.of(Rule.parse("$=" + checks.incrementAndGet()));

        try (PjsServer other = PjsServer.start(
                TestServer.settingsOf("directory=" + folder),
                binder -> binder.bind(SchemaValidator.class).toInstance(counting))) {
            for (String query : List.of("", "?format=sse", "?format=json&strategy=flat")) {
                HttpRequest request = HttpRequest.newBuilder(other.uri().resolve("/pjs/docs/shop.json" + query))
                        .build();
                assertThat(TestServer.HTTP_1
                                .send(request, BodyHandlers.ofString())
                                .body())
                        .contains("19.90");
            }
        }
        assertThat(checks).hasValue(1);
    }

    @Test
    void theLibraryDoesTheSame() throws IOException {
        Document document = Document.of(INVALID);

        JsonSchema schema = JsonSchema.of(schemaText);
        List<Violation> violations = schema.validate(document);
        Pjs pjs = Pjs.builder().rules(schema.rules()).rule("$.items[0]=high").build();

        assertThat(violations).extracting(Violation::keyword).containsExactly("type", "multipleOf");
        assertThat(schema.rules()).isEqualTo(Rule.parseLines(examples.get(1)));
        assertThat(pjs.plan(document)).anyMatch(frame -> frame.toString().contains("\"priority\":100"));
        assertThat(Files.readString(Path.of("src/test/java/dev/pjs/transport/netty/SchemaRoutesTest.java")))
                .contains(examples.get(3).indent(8));
    }
}
