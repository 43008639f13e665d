package dev.pjs.transport.netty;

import static dev.pjs.testing.Streams.array;
import static dev.pjs.testing.Streams.auto;
import static dev.pjs.testing.Streams.lines;
import static dev.pjs.testing.Streams.receive;
import static dev.pjs.transport.netty.TestServer.assertProblem;
import static dev.pjs.transport.netty.TestServer.json;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pjs.document.Document;
import dev.pjs.document.Node;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Reassembler;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(NoLeaks.class)
class DocumentRoutesTest {
    private static final String ROWS =
            "{\"id\":19.90,\"rows\":" + array(9000, i -> "{\"n\":" + i + ",\"é\":\"語\"}") + "}";
    private static final String URL = "/pjs/docs/rows.json";

    @TempDir
    Path outside;

    private Path folder;
    private TestServer server;

    @BeforeEach
    void start() throws IOException {
        folder = Files.createDirectory(outside.resolve("served"));
        Files.writeString(folder.resolve("rows.json"), ROWS.replace(",", ",\r\n "));
        server = new TestServer(
                "directory=" + folder, "max_depth=8", "max_body_bytes=1MiB", "max_document_bytes=1MiB", "max_rules=2");
    }

    @AfterEach
    void stop() {
        server.close();
    }

    private List<String> ndjson(String query) throws Exception {
        return server.get(URL + "?format=ndjson&" + query).body().lines().toList();
    }

    @Test
    void everyTransportCarriesTheSameFrames() throws Exception {
        List<String> frames = lines(auto(ROWS));
        List<String> array = new ArrayList<>();
        for (Node frame :
                Document.of(server.get(URL + "?format=json").body()).root().children()) {
            array.add(frame.toString());
        }

        assertThat(array).isEqualTo(frames);
        assertThat(server.get(URL, "Accept", "application/x-ndjson").body().lines())
                .isEqualTo(frames);
        assertThat(server.get(URL, "Accept", "text/event-stream")
                        .body()
                        .lines()
                        .filter(line -> line.startsWith("data: "))
                        .map(line -> line.substring(6)))
                .isEqualTo(frames);
        assertThat(server.post("/pjs/encode", ROWS).body().lines()).isEqualTo(frames);
        try (TestSocket socket =
                new TestSocket(server.url("/ws")).send("{'type':'subscribe','stream':'a','document':'rows.json'}")) {
            assertThat(socket.readStream().stream().map(frame -> frame.replace(",\"stream\":\"a\"}", "}")))
                    .isEqualTo(frames);
        }
    }

    @Test
    void answersPlainJsonUnlessFramesAreAskedFor() throws Exception {
        HttpResponse<String> plain = server.get(URL, "Accept", "text/event-stream;q=0.5, application/json");

        assertThat(plain.body()).isEqualTo(ROWS);
        assertThat(plain.headers().firstValue("Vary").orElseThrow()).contains("Accept,", "Accept-Encoding");
        assertProblem(server.get(URL, "Accept", "text/html"), 406, "not_acceptable", "application/pjs+ndjson");
    }

    @Test
    void eachRepresentationHasItsOwnEntityTag() throws Exception {
        List<String> tags = new ArrayList<>();
        for (String query : List.of(
                "",
                "format=json",
                "format=sse",
                "format=ndjson",
                "format=ndjson&priority=70",
                "format=ndjson&rule=$.id=1")) {
            String tag =
                    server.get(URL + '?' + query).headers().firstValue("ETag").orElseThrow();
            HttpResponse<String> again = server.get(URL + '?' + query, "If-None-Match", "\"other\", " + tag);
            assertThat(again.statusCode()).isEqualTo(304);
            assertThat(again.headers().firstValue("ETag")).contains(tag);
            tags.add(tag);
        }
        Files.writeString(folder.resolve("rows.json"), "[]");

        assertThat(tags).doesNotHaveDuplicates();
        assertThat(server.get(URL, "If-None-Match", tags.get(0)).body()).isEqualTo("[]");
    }

    @Test
    void aRequestsRulesWinOverTheFilesAndBothAreRenewed() throws Exception {
        Path rules = Files.writeString(folder.resolve("rows.rules"), "# the id\r\n$.id=200\r\n", UTF_16);
        assertThat(ndjson("").get(1)).contains("\"priority\":200");
        assertThat(ndjson("rule=$.id=201").get(1)).contains("\"priority\":201");

        Files.writeString(rules, "$.id=202");
        assertThat(ndjson("").get(1)).contains("\"priority\":202");

        Files.writeString(rules, "\n$.id=");
        assertProblem(
                server.get(URL + "?format=sse"), 422, "invalid_document", "the rules of rows.json: line 2: bad rule");
    }

    @Test
    void aFileIsRenewedEvenIfItsSizeAndDateAreRestored() throws Exception {
        Path file = Files.writeString(folder.resolve("a.json"), "1");
        FileTime date = Files.getLastModifiedTime(file);
        assertThat(server.get("/pjs/docs/a.json").body()).isEqualTo("1");

        Object changed = Files.getAttribute(file, "unix:ctime");
        while (Files.getAttribute(file, "unix:ctime").equals(changed)) {
            Files.setLastModifiedTime(Files.writeString(file, "2"), date);
        }

        assertThat(server.get("/pjs/docs/a.json").body()).isEqualTo("2");
    }

    @Test
    void anEventSourceThatReconnectsAfterTheEndGets204() throws Exception {
        List<String> ids = server.get(URL + "?format=sse")
                .body()
                .lines()
                .filter(line -> line.startsWith("id: "))
                .map(line -> line.substring(4))
                .toList();

        HttpResponse<String> again =
                server.get(URL + "?format=sse&after=" + ids.get(1), "Last-Event-ID", ids.get(ids.size() - 1));

        assertThat(ids).doesNotHaveDuplicates().last().asString().endsWith(":end");
        assertThat(again.statusCode()).isEqualTo(204);
        assertThat(server.get(URL + "?format=sse", "Last-Event-ID", ids.get(3)).body())
                .startsWith("id: " + ids.get(4) + "\n");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aCutInsideAFrameResumesAfterTheLastWholeOneOrStartsAgain(boolean replaced) throws Exception {
        Reassembler receiver = new Reassembler();
        try (BufferedReader first =
                new BufferedReader(new InputStreamReader(server.open(URL + "?format=ndjson"), UTF_8))) {
            for (int seq = 0; seq <= 4; seq++) {
                receiver.accept(Frame.parse(first.readLine()));
            }
            assertThat(first.skip(40)).isEqualTo(40);
        }
        String after = "after=" + receiver.resumePoint().orElseThrow();
        server.open(URL + "?format=ndjson&" + after).close();
        String current = replaced ? ROWS.replace("19.90", "20.00") : ROWS;
        Files.writeString(folder.resolve("rows.json"), current);

        List<String> rest = ndjson(after);
        rest.forEach(frame -> receiver.accept(Frame.parse(frame)));

        assertThat(Frame.parse(rest.get(0)).seq()).isEqualTo(replaced ? 0 : 5);
        assertThat(receiver.document()).hasToString(current);
    }

    @Test
    void noPathOrLinkLeadsOutOfTheDirectory() throws Exception {
        Path secret = Files.writeString(outside.resolve("secret.json"), "\"hidden\"");
        Files.writeString(folder.resolve(".env.json"), "\"hidden\"");
        Files.writeString(Files.createDirectory(folder.resolve("a b")).resolve("c+é.json"), "7");
        Files.createSymbolicLink(folder.resolve("out.json"), secret);
        Files.createSymbolicLink(folder.resolve("up"), outside);
        Files.createSymbolicLink(folder.resolve("in.json"), folder.resolve("rows.json"));
        Files.createSymbolicLink(folder.resolve("rows.rules"), secret);

        for (String path : List.of(
                "../secret.json",
                "%2e%2e%2fsecret.json",
                "a%20b/../../secret.json",
                secret.toString(),
                "out.json",
                "up/secret.json",
                ".env.json",
                "rows.json%00",
                "a%20b")) {
            assertThat(server.converse("GET /pjs/docs/" + path + " HTTP/1.0\n\n"))
                    .as(path)
                    .startsWith("HTTP/1.0 404")
                    .doesNotContain("hidden");
        }
        JsonNode listed = json(server.get("/pjs/docs")).get("documents");
        assertThat(listed.findValuesAsText("path")).containsExactly("a b/c+é.json", "in.json", "rows.json");
        assertThat(server.get(listed.get(0).get("url").asText()).body()).isEqualTo("7");
        assertThat(ndjson("")).isEqualTo(lines(auto(ROWS)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            rule=$.a%5B=1                 | invalid_rule   | at position 5
            rule=$=1&rule=$=2&rule=$=3    | limit_exceeded | the limit is 2 (max_rules)
            strategy=best                 | bad_request    | strategy: 'best' (expected auto or flat)
            frame_bytes=1023              | bad_request    | frame_bytes: 1023
            priority=256                  | bad_request    | priority: 256
            max_frames=-1                 | bad_request    | max_frames: '-1'
            encoding=morse                | bad_request    | encoding: 'morse'
            after=nonsense                | bad_request    | expected ID:SEQ
            link_kbps=1                   | bad_request    | link_kbps: 1
            """)
    void aBadOptionIsRefusedByName(String query, String code, String detail) throws Exception {
        assertProblem(server.get(URL + "?format=ndjson&" + query), 400, code, detail);
    }

    @Test
    void badDocumentsAreRefusedWithTheirCauseBeforeAnyFrame() throws Exception {
        String nine = "[".repeat(9) + "]".repeat(9);
        Files.writeString(folder.resolve("bad.json"), "{\n\"a\":1,}");
        Files.writeString(folder.resolve("deep.json"), nine);
        Files.writeString(folder.resolve("large.json"), " ".repeat(1 << 20) + "1");

        assertProblem(
                server.get("/pjs/docs/bad.json?format=sse"), 422, "invalid_document", "bad.json: line 2, column 7");
        assertProblem(server.get("/pjs/docs/deep.json"), 400, "limit_exceeded", "the limit is 8 (max_depth)");
        assertProblem(
                server.get("/pjs/docs/large.json"), 413, "too_large", "the limit is 1048576 (max_document_bytes)");
        assertProblem(server.post("/pjs/encode", "{} {}"), 400, "invalid_json", "JSON Lines");
        assertProblem(server.post("/pjs/encode", nine), 400, "limit_exceeded", "(max_depth)");
        assertProblem(
                server.post("/pjs/encode", "{}", "Content-Type", "text/csv"),
                415,
                "unsupported_media_type",
                "text/csv");
        assertProblem(server.get("/pjs/encode"), 405, "method_not_allowed", "POST");
        assertProblem(server.get("/nowhere"), 404, "not_found", "/nowhere");
    }

    @Test
    void aBodyIsHeldToItsLimitAfterDecompression() throws Exception {
        String most = " ".repeat((1 << 20) - 1) + "7";

        assertThat(receive(server.post("/pjs/encode", most).body().lines().toList())
                        .document())
                .hasToString("7");
        assertThat(receive(postGzip(most).body().lines().toList()).document()).hasToString("7");
        assertProblem(
                server.post("/pjs/encode", most + " "), 413, "too_large", "the limit is 1048576 (max_body_bytes)");
        assertProblem(postGzip(most + " "), 413, "too_large", "(max_body_bytes)");
        assertProblem(
                server.post("/pjs/encode", "{}", "Content-Encoding", "gzip"), 400, "bad_request", "not valid gzip");
    }

    @Test
    void theSamplesAreServedWithoutADirectory() throws Exception {
        try (TestServer samples = new TestServer()) {
            JsonNode listed = json(samples.get("/pjs/docs")).get("documents");

            assertThat(listed.findValuesAsText("path"))
                    .containsExactly(
                            "dashboard.json",
                            "feed.json",
                            "ledger.json",
                            "live.json",
                            "outage.json",
                            "shop.json",
                            "ticker.json");
            assertThat(listed.get(0).get("bytes").asInt()).isBetween(5_000_000, 5_300_000);
            // Those that take their time, or change with it, have tests of their own.
            for (int fixed : new int[] {0, 1, 2, 5}) {
                String url = listed.get(fixed).get("url").asText();
                assertThat(receive(samples.get(url + "?format=ndjson")
                                        .body()
                                        .lines()
                                        .toList())
                                .document()
                                .toString()
                                .equals(samples.get(url).body()))
                        .isTrue();
            }
        }
    }

    private HttpResponse<String> postGzip(String body) throws Exception {
        ByteArrayOutputStream compressed = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(compressed)) {
            out.write(body.getBytes(UTF_8));
        }
        return TestServer.HTTP_1.send(
                server.request("/pjs/encode", "Content-Encoding", "gzip")
                        .POST(BodyPublishers.ofByteArray(compressed.toByteArray()))
                        .build(),
                BodyHandlers.ofString());
    }
}
