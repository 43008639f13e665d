package dev.pjs.transport.netty;

import static dev.pjs.testing.Streams.array;
import static dev.pjs.testing.Streams.auto;
import static dev.pjs.transport.netty.ProxyFramesTest.header;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.transport.netty.compression.ContentCoding;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Answers that are made once for all readers, and the compressors of the others. */
@ExtendWith(NoLeaks.class)
class CachedResponsesTest {
    private static final String DOCUMENT =
            "{\"rows\":" + array(12_000, i -> "{\"n\":" + i + ",\"s\":\"row " + i % 7 + "\"}") + ",\"total\":7}";

    @TempDir
    Path folder;

    @Test
    void aRecordingHasTheBytesOfALiveAnswerWhateverTheOptions() throws Exception {
        Files.writeString(folder.resolve("a.json"), DOCUMENT);
        String id = auto(DOCUMENT).id();
        try (TestServer recording = new TestServer("directory=" + folder);
                TestServer live = new TestServer("directory=" + folder, "document_memory=1")) {
            for (String query : List.of(
                    "",
                    "format=ndjson",
                    "format=sse",
                    "format=json",
                    "format=json&max_frames=0",
                    "format=json&max_frames=3",
                    "format=sse&priority=80",
                    "format=ndjson&rule=$.total=low",
                    "format=ndjson&encoding=packed",
                    "format=json&after=" + id + ":3")) {
                String target = "/pjs/docs/a.json?" + query;
                String expected = live.get(target).body();

                assertThat(gunzip(fetch(live, target))).as(query).isEqualTo(expected);
                assertThat(gunzip(fetch(recording, target))).as(query).isEqualTo(expected);
                assertThat(recording.get(target).body()).as(query).isEqualTo(expected);
            }
            for (String coding : List.of("br", "zstd")) {
                String target = "/pjs/docs/a.json?format=sse";
                assertThat(Programs.run(
                                "curl",
                                "-s",
                                "--compressed",
                                "-H",
                                "Accept-Encoding: " + coding,
                                "-w",
                                "%header{content-encoding}",
                                recording.url(target)))
                        .isEqualTo(live.get(target).body() + coding);
            }
        }
    }

    @Test
    void laterReadersComposeNothingUntilTheFileChanges() throws Exception {
        Files.writeString(folder.resolve("a.json"), DOCUMENT);
        try (TestServer server = new TestServer("directory=" + folder)) {
            byte[] first = fetch(server, "/pjs/docs/a.json?format=ndjson").body();
            HttpResponse<byte[]> second = fetch(server, "/pjs/docs/a.json?format=ndjson");

            assertThat(header(second, "Content-Length"))
                    .as("known only of a recording")
                    .isEqualTo("" + first.length);
            assertThat(server.metric("pjs_frames_processed_total"))
                    .isEqualTo(2.0 * (int) gunzip(second).lines().count());
            assertThat(server.metric("pjs_frame_processing_time_ms_count")).isZero();

            Files.writeString(folder.resolve("a.json"), DOCUMENT.replace("row 3", "row three"));
            assertThat(gunzip(fetch(server, "/pjs/docs/a.json?format=ndjson"))).contains("row three");
            server.awaitMetric("pjs_active_streams", 0);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"ndjson", "sse", "json", "ndjson&encoding=packed&frame_bytes=4096"})
    void aClientWhoResumesAtAnyFrameSharesTheCachedBody(String format) throws Exception {
        Files.writeString(folder.resolve("a.json"), "[" + DOCUMENT + "," + DOCUMENT + "," + DOCUMENT + "]");
        try (TestServer cached = new TestServer("directory=" + folder);
                TestServer live = new TestServer("directory=" + folder, "document_memory=1")) {
            String whole = "/pjs/docs/a.json?format=" + format;
            Matcher id = Pattern.compile("\"id\":\"(\\w+)\"")
                    .matcher(cached.get(whole).body());
            assertThat(id.find()).isTrue();
            int frames = (int) cached.metric("pjs_frames_processed_total");
            fetch(cached, whole);

            for (int seq = 0; seq < frames - 1; seq += seq < 8 || seq > frames - 8 ? 1 : 5) {
                String target = whole + "&after=" + id.group(1) + ":" + seq;
                String expected = live.get(target).body();

                assertThat(gunzip(fetch(cached, target))).as(target).isEqualTo(expected);
                assertThat(cached.get(target).body()).as(target).isEqualTo(expected);
                if (seq < 2) {
                    assertThat(cached.metric("pjs_frame_processing_time_ms_count"))
                            .as("frames that were streamed for one reader")
                            .isZero();
                }
            }
            cached.awaitMetric("pjs_active_streams", 0);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"ZSTD", "BROTLI"})
    void aCachedBodyIsReplacedByASmallerOneWhileAnEarlierReaderKeepsItsOwn(ContentCoding coding) throws Exception {
        Files.writeString(folder.resolve("a.json"), DOCUMENT);
        try (TestServer server = new TestServer("directory=" + folder)) {
            String target = "/pjs/docs/a.json?format=ndjson";
            String expected = server.get(target).body();
            // The simulated link keeps this reader in the first body for a second or more.
            var slow = TestServer.HTTP_1.send(
                    server.request(target + "&link_kbps=64", "Accept-Encoding", coding.token())
                            .build(),
                    BodyHandlers.ofInputStream());
            HttpRequest request =
                    server.request(target, "Accept-Encoding", coding.token()).build();
            HttpResponse<byte[]> later;
            byte[] first;
            try (InputStream body = slow.body()) {
                first = body.readAllBytes();
            }
            do {
                Thread.sleep(20);
                later = TestServer.HTTP_1.send(request, BodyHandlers.ofByteArray());
            } while (later.body().length == first.length);

            assertThat(later.body().length).isLessThan(first.length);
            assertThat(header(later, "Content-Length")).isEqualTo("" + later.body().length);
            assertThat(header(later, "ETag")).startsWith("W/").isEqualTo(header(slow, "ETag"));
            for (byte[] body : List.of(first, later.body())) {
                try (InputStream decoded = coding.decode(new ByteArrayInputStream(body))) {
                    assertThat(decoded).hasBinaryContent(expected.getBytes(UTF_8));
                }
            }
        }
    }

    @Test
    void aBrowserGetsGzipForAWatchAndWhenThereIsNoMemoryForZstd() throws Exception {
        Files.writeString(folder.resolve("a.json"), DOCUMENT);
        String target = "/pjs/docs/a.json?format=ndjson";
        try (TestServer roomy = new TestServer("directory=" + folder);
                TestServer tight = new TestServer("directory=" + folder, "compression_memory=1MiB")) {
            assertThat(codingForBrowser(roomy, target)).isEqualTo("zstd");
            assertThat(codingForBrowser(roomy, target + "&since=none&watch=true"))
                    .isEqualTo("gzip");
            assertThat(codingForBrowser(tight, target)).isEqualTo("gzip");
        }
    }

    private static String codingForBrowser(TestServer server, String target) throws Exception {
        HttpResponse<InputStream> response = TestServer.HTTP_1.send(
                server.request(target, "Accept-Encoding", "gzip, deflate, br, zstd")
                        .build(),
                BodyHandlers.ofInputStream());
        response.body().close();
        assertThat(response.statusCode()).isEqualTo(200);
        return header(response, "Content-Encoding");
    }

    @Test
    void pastTheBudgetAnAnswerGoesUncompressedUntilACompressorIsFree() throws Exception {
        try (TestServer server = new TestServer("compression_memory=40KiB")) {
            String session = TestServer.json(server.post("/pjs/sessions", ""))
                    .get("session_id")
                    .asText();
            try (Socket waiting = server.raw(
                    "GET /pjs/stream/" + session + "/sse HTTP/1.1\nHost: localhost\nAccept-Encoding: gzip\n\n")) {
                assertThat(TestUpstream.readLine(waiting.getInputStream())).contains("200");
                assertThat(header(fetch(server, "/pjs/openapi.json"), "Content-Encoding"))
                        .isEmpty();
            }
            server.awaitMetric("pjs_open_connections", 1);
            while (header(fetch(server, "/pjs/openapi.json"), "Content-Encoding")
                    .isEmpty()) {
                Thread.sleep(1);
            }
        }
    }

    private static HttpResponse<byte[]> fetch(TestServer server, String target) throws Exception {
        return TestServer.HTTP_1.send(
                server.request(target, "Accept-Encoding", "gzip").build(), BodyHandlers.ofByteArray());
    }

    private static String gunzip(HttpResponse<byte[]> response) throws IOException {
        return new String(new GZIPInputStream(new ByteArrayInputStream(response.body())).readAllBytes(), UTF_8);
    }
}
