package dev.pjs.transport.netty;

import static dev.pjs.transport.netty.TestServer.assertProblem;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.application.record.RecordFormat;
import dev.pjs.infrastructure.client.PjsClient;
import dev.pjs.infrastructure.client.PjsException;
import dev.pjs.infrastructure.record.RecordFormats;
import dev.pjs.infrastructure.record.Records;
import dev.pjs.testing.Streams;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The records of served files. */
class RecordRoutesTest {
    private static final int ROWS = 30_000;

    @TempDir
    static Path folder;

    private static TestServer server;

    record Item(int n, String s) {}

    @BeforeAll
    static void serve() throws IOException {
        Files.writeString(
                folder.resolve("shop.json"),
                "{\"items\":" + Streams.array(ROWS, i -> "{\"n\":" + i + ",\"s\":\"é\"}") + "}");
        Records.of(List.of(new Item(-5, "=1+1"))).writeTo(folder.resolve("one \"é\".jsonl.gz"));
        Files.writeString(folder.resolve("late.ndjson"), "{\"n\":1}\n{\"n\":2}\noops\n");
        Files.writeString(folder.resolve("early.ndjson"), "oops\n");
        Files.writeString(folder.resolve("long.ndjson"), '"' + "x".repeat(2000) + '"');
        Files.writeString(folder.resolve(".hidden.json"), "[1]");
        server = new TestServer("directory=" + folder, "max_record_bytes=1000", "max_document_bytes=2000");
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    static Stream<String> formats() {
        return RecordFormats.all().stream().map(RecordFormat::name);
    }

    @ParameterizedTest
    @MethodSource("formats")
    void aFileLargerThanAnyDocumentComesInEachFormat(String name) throws Exception {
        RecordFormat format = RecordFormats.named(name);
        ByteArrayOutputStream expected = new ByteArrayOutputStream();
        Records.read(folder.resolve("shop.json")).at("/items").writeTo(expected, format);

        HttpResponse<byte[]> response = TestServer.HTTP_2.send(
                server.request("/pjs/records/shop.json?at=/items&format=" + name)
                        .build(),
                BodyHandlers.ofByteArray());

        assertThat(response.headers().firstValue("Content-Type")).contains(format.mediaType());
        assertThat(response.body()).isEqualTo(expected.toByteArray());
    }

    @Test
    void aSchemaBesideTheFileGivesTheColumnsWhenTypesAreAskedFor() throws Exception {
        String record =
                "{\"properties\":{\"id\":{\"type\":\"string\"},\"day\":{\"type\":\"string\",\"format\":\"date\"}}}";
        Files.writeString(folder.resolve("days.jsonl"), "{\"day\":\"soon\"}");
        Files.writeString(folder.resolve("days.schema.json"), record);
        Files.writeString(folder.resolve("year.json"), "{\"days\":[{\"day\":\"2026-03-01\"}]}");
        Files.writeString(folder.resolve("year.schema.json"), "{\"properties\":{\"days\":{\"items\":" + record + "}}}");

        assertThat(server.get("/pjs/records/year.json?at=/days&format=csv").body())
                .isEqualTo("day\r\n2026-03-01\r\n");
        assertThat(server.get("/pjs/records/year.json?at=/days&format=csv&logical_types=true")
                        .body())
                .isEqualTo("id,day\r\n,2026-03-01\r\n");
        assertProblem(
                server.get("/pjs/records/days.jsonl?format=parquet&logical_types=true"),
                422,
                "invalid_record",
                "the schema has date");
    }

    @Test
    void acceptAndTheQueryChooseTheFormatButNeverTurnTheFormulaGuardOff() throws Exception {
        String file = "/pjs/records/one%20%22%C3%A9%22.jsonl.gz";

        HttpResponse<String> csv = server.get(
                file + "?delimiter=tab&bom=true&formula_guard=false", "Accept", "application/json;q=0.5, text/csv");

        assertThat(csv.body()).isEqualTo("\uFEFFn\ts\r\n-5\t'=1+1\r\n");
        assertThat(csv.headers().firstValue("Content-Disposition"))
                .contains("inline; filename*=UTF-8''one%20%22%C3%A9%22.csv");
        assertThat(server.get(file, "Accept", "*/*").body()).isEqualTo("{\"n\":-5,\"s\":\"=1+1\"}\n");
        assertThat(server.get(file + "?format=json&envelope_at=/a/b").body()).startsWith("{\"a\":{\"b\":[{\"n\":-5");
        assertProblem(server.get(file, "Accept", "image/png"), 406, "not_acceptable", "text/csv");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            absent.json              | 404 | not_found      | absent.json
            .hidden.json             | 404 | not_found      | .hidden.json
            %2E%2E/x.json            | 404 | not_found      | x.json
            shop.json?format=xml     | 400 | bad_request    | expected one of ndjson, json, csv
            shop.json?at=items       | 400 | bad_request    | not a JSON Pointer
            shop.json?at=/rows       | 422 | invalid_record | there is "/items"
            shop.json                | 422 | invalid_record | give its pointer with 'at'
            early.ndjson             | 422 | invalid_record | row 1: line 1, column 1
            late.ndjson?format=csv   | 422 | invalid_record | row 3: line 3, column 1
            long.ndjson              | 422 | invalid_record | the limit is 1000 (max_record_bytes)
            """)
    void whatFailsBeforeTheFirstRowIsAStatus(String target, int status, String code, String detail) throws Exception {
        assertProblem(server.get("/pjs/records/" + target), status, code, detail);
    }

    @Test
    void theJavaClientReadsRowsAndLearnsWhyTheyStopped() {
        PjsClient client = PjsClient.of();
        List<Item> seen = new ArrayList<>();

        try (Stream<Item> items =
                client.records(URI.create(server.url("/pjs/records/shop.json?at=/items")), Item.class)) {
            assertThat(items.mapToLong(Item::n).sum()).isEqualTo((long) ROWS * (ROWS - 1) / 2);
        }
        // The JDK's client may drop the last bytes of a transfer that breaks, and the reason with them.
        assertThatThrownBy(() -> client.records(URI.create(server.url("/pjs/records/late.ndjson")), Item.class)
                        .forEach(seen::add))
                .isInstanceOfSatisfying(
                        PjsException.class,
                        failure ->
                                assertThat(failure.kind()).isIn(PjsException.Kind.SERVER, PjsException.Kind.NETWORK));
        assertThat(seen).isSubsetOf(new Item(1, null), new Item(2, null));
    }

    @Test
    void d1_aFailureMidwayEndsWithItsReasonAndWithoutTheLastChunk() throws Exception {
        String said = server.converse("GET /pjs/records/late.ndjson HTTP/1.1\nHost: x\n\n");

        assertThat(said)
                .startsWith("HTTP/1.1 200")
                .contains("{\"n\":2}\n{\"pjs_aborted\":\"row 3: line 3")
                .doesNotEndWith("0\r\n\r\n");
    }
}
