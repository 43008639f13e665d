package dev.pjs.transport.netty;

import static dev.pjs.testing.Streams.array;
import static dev.pjs.testing.Streams.auto;
import static dev.pjs.testing.Streams.lines;
import static dev.pjs.transport.netty.TestServer.settingsOf;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.aayushatharva.brotli4j.Brotli4jLoader;
import com.aayushatharva.brotli4j.decoder.BrotliInputStream;
import dev.pjs.application.kit.ScriptedSource;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.frame.Plan;
import dev.pjs.priority.Priority;
import io.netty.buffer.ByteBufAllocator;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Nothing between the server and the reader holds a frame back or changes a byte. The reader is curl. */
@ExtendWith(NoLeaks.class)
class CompressionTest {
    private static final Plan URGENT_FIRST =
            auto("{\"first\":" + array(35_000, i -> i) + ",\"rest\":" + array(9000, i -> i) + "}", "$.first=high");
    private static final Plan LARGE =
            auto(array(1_450_000, i -> "{\"n\":" + i + ",\"s\":\"" + Integer.toHexString(i * 0x9E3779B9) + "\"}"));

    private static void assertUrgentFramesArriveBeforeTheLatchOpens(ScriptedSource source, String... curl)
            throws Exception {
        List<String> frames = lines(URGENT_FIRST);
        int urgent = URGENT_FIRST.minPriority(Priority.HIGH).lastSeq();
        source.holdAfter(urgent);
        Process client = Programs.start("curl", curl);
        try (BufferedReader lines =
                List.of(curl).contains("--compressed") ? client.inputReader(UTF_8) : brotli(client)) {
            for (int seq = 0; seq < urgent; seq++) {
                assertThat(lines.readLine()).isEqualTo(frames.get(seq));
            }
            source.release();

            assertThat(lines.lines()).isEqualTo(frames.subList(urgent, frames.size()));
            assertThat(client.waitFor()).isZero();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"identity", "gzip", "br", "zstd"})
    void allThatIsUrgentDecodesBeforeTheRestExists(String coding) throws Exception {
        for (String version : List.of("--http1.1", "--http2-prior-knowledge")) {
            ScriptedSource source = new ScriptedSource(URGENT_FIRST);
            try (TestServer server = new TestServer((name, options) -> source, settingsOf("heartbeat=1h"))) {
                assertUrgentFramesArriveBeforeTheLatchOpens(
                        source,
                        "-sSN",
                        "-m",
                        "30",
                        version,
                        decoding(coding),
                        "-H",
                        "Accept-Encoding: " + coding,
                        server.url("/test/any"));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"identity", "gzip", "br", "zstd"})
    void theSameThroughNginxWithDefaultSettings(String coding, @TempDir Path folder) throws Exception {
        ScriptedSource source = new ScriptedSource(URGENT_FIRST);
        int port = freePort();
        try (TestServer server = new TestServer((name, options) -> source, settingsOf("heartbeat=1h"))) {
            Path config = Files.writeString(folder.resolve("nginx.conf"), """
                    daemon off; master_process off; pid nginx.pid; error_log stderr;
                    events {}
                    http {
                      access_log off;
                      client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .; uwsgi_temp_path .; scgi_temp_path .;
                      server { listen 127.0.0.1:%d; location / { proxy_pass %s; } }
                    }
                    """.formatted(port, server.uri()));
            Process nginx = Programs.start("nginx", "-e", "stderr", "-p", folder.toString(), "-c", config.toString());
            try {
                awaitListening(nginx, port);
                assertUrgentFramesArriveBeforeTheLatchOpens(
                        source,
                        "-sN",
                        "-m",
                        "30",
                        decoding(coding),
                        "-H",
                        "Accept-Encoding: " + coding,
                        "http://127.0.0.1:" + port + "/test/any");
            } finally {
                nginx.destroyForcibly().waitFor();
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"gzip", "br", "zstd"})
    void fortyMegabytesArriveUnchanged(String coding, @TempDir Path folder) throws Exception {
        Path sent = folder.resolve("sent");
        Path received = folder.resolve("received");
        try (var out = Files.newOutputStream(sent)) {
            LARGE.writeTo(out);
        }
        try (TestServer server = new TestServer((name, options) -> FrameSource.of(LARGE), settingsOf())) {
            String head = Programs.run(
                    "curl",
                    "-sS",
                    "-D-",
                    "--compressed",
                    "-H",
                    "Accept-Encoding: " + coding,
                    "-o",
                    received.toString(),
                    server.url("/test/any"));

            assertThat(head).containsIgnoringCase("content-encoding: " + coding);
            assertThat(Files.size(sent)).isGreaterThan(40_000_000);
            assertThat(Files.mismatch(sent, received)).isEqualTo(-1);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            gzip, deflate, br, zstd    | zstd
            gzip, deflate, br          | br
            *                          | gzip
            gzip;q=0.5, br             | br
            gzip; q=0, *               | zstd
            gzip;q=0.2, identity;q=0.9 | none
            deflate                    | none
            """)
    void theCodingFollowsTheWeightsInBothVersionsOfHttp1(String accepted, String coding) throws Exception {
        try (TestServer server = new TestServer((name, options) -> FrameSource.of(URGENT_FIRST), settingsOf())) {
            for (String version : List.of("--http1.0", "--http1.1")) {
                for (String target : List.of("/test/any", "/pjs/openapi.json")) {
                    String answer = Programs.run(
                            "curl",
                            "-sS",
                            version,
                            "--compressed",
                            "-H",
                            "Accept-Encoding: " + accepted,
                            "-w",
                            "%header{content-encoding}",
                            server.url(target));

                    assertThat(answer).isEqualTo(server.get(target).body() + coding.replace("none", ""));
                }
            }
        }
    }

    @Test
    void twoHundredCompressedStreamsAbortedMidwayLeaveNothingBehind() throws Exception {
        try (TestServer server = new TestServer((name, options) -> FrameSource.of(LARGE), settingsOf())) {
            for (int i = 0; i < 200; i++) {
                String coding = List.of("gzip", "br", "zstd").get(i % 3);
                try (Socket reader =
                        server.raw("GET /test/any HTTP/1.1\nHost: test\nAccept-Encoding: " + coding + "\n\n")) {
                    assertThat(reader.getInputStream().readNBytes(9000)).hasSize(9000);
                }
            }

            server.awaitMetric("pjs_active_streams", 0);
            server.awaitMetric("pjs_open_connections", 0);
        }
        assertThat(NoLeaks.collect()).isEmpty();
    }

    @Test
    void theLeakCheckCanFail() throws InterruptedException {
        ByteBufAllocator.DEFAULT.directBuffer(1).touch("leaked on purpose");

        assertThat(NoLeaks.collect()).singleElement().asString().contains("leaked on purpose");
    }

    /** When its input pauses, curl's brotli decoder keeps decoded bytes to itself. So that coding is decoded here. */
    private static String decoding(String coding) {
        return coding.equals("br") ? "--no-compressed" : "--compressed";
    }

    private static BufferedReader brotli(Process client) throws IOException {
        Brotli4jLoader.ensureAvailability();
        BrotliInputStream decoded = new BrotliInputStream(client.getInputStream()) {
            /** The inherited method would wait until it can fill the array. */
            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                int next = read();
                into[offset] = (byte) next;
                return next < 0 ? -1 : 1;
            }
        };
        decoded.enableEagerOutput();
        return new BufferedReader(new InputStreamReader(decoded, UTF_8));
    }

    private static void awaitListening(Process program, int port) throws IOException, InterruptedException {
        while (true) {
            try {
                new Socket(InetAddress.getLoopbackAddress(), port).close();
                return;
            } catch (ConnectException notYet) {
                assertThat(program.waitFor(10, TimeUnit.MILLISECONDS))
                        .as("it has exited")
                        .isFalse();
            }
        }
    }

    private static int freePort() throws IOException {
        try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return probe.getLocalPort();
        }
    }
}
