package dev.pjs.transport.netty.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.infrastructure.client.PjsClient;
import dev.pjs.infrastructure.client.PjsRequest;
import dev.pjs.testing.Streams;
import dev.pjs.transport.netty.server.Main;
import dev.pjs.transport.netty.server.PjsServer;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code pjs get}, in a process of its own. */
class GetCommandTest {
    private static final String JSON = "{\"id\":7,\"rows\":" + Streams.array(1000, i -> "\"é" + i + '"') + "}";
    private static final String KEY = "k".repeat(32);
    private static final String AUTHORIZATION = "Authorization: Bearer " + KEY;

    @TempDir
    static Path folder;

    private static PjsServer server;
    private static String url;

    private record Run(int status, String out, String err) {}

    @BeforeAll
    static void start() throws IOException {
        Files.writeString(folder.resolve("rows.json"), JSON);
        server = PjsServer.start(Settings.DEFAULTS
                .with(Setting.PORT, "0")
                .with(Setting.ACCESS_LOG, "false")
                .with(Setting.DIRECTORY, folder.toString())
                .with(Setting.API_KEYS, KEY));
        url = server.uri() + "/pjs/docs/rows.json";
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    private static Process launch(String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "get"));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command);
        // Java announces these on standard error.
        builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
        return builder.start();
    }

    private static Run get(String... arguments) throws IOException, InterruptedException {
        Process process = launch(arguments);
        String out = new String(process.getInputStream().readAllBytes(), UTF_8);
        String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
        return new Run(process.waitFor(), out, err);
    }

    @Test
    void printsTheDocumentAndNoProgressOffATerminal() throws Exception {
        String socket = "ws://" + server.uri().getAuthority() + "/pjs/ws";

        assertThat(get(url, "-H", AUTHORIZATION)).isEqualTo(new Run(0, JSON, ""));
        assertThat(get(socket, "-H", AUTHORIZATION, "--document", "rows.json", "--encoding", "packed"))
                .isEqualTo(new Run(0, JSON, ""));
    }

    @Test
    void passesOnTheStreamOptionsAndWarnsOfAPart() throws Exception {
        Run run = get(url, "-H", AUTHORIZATION, "--sse", "--rule", "$.id=critical", "--min-priority", "critical");

        assertThat(run.status).isZero();
        assertThat(run.out).isEqualTo("{\"id\":7,\"rows\":[]}");
        assertThat(run.err).contains("a part of the document").hasLineCount(1);
    }

    @Test
    void watchPrintsEachVersionOfAPartOnALineUntilThePartIsGone() throws Exception {
        Path file = Files.writeString(folder.resolve("top.json"), "{\"top\":[1,2,3,4]}");
        Process process = launch(
                server.uri() + "/pjs/docs/top.json", "-H", AUTHORIZATION, "--watch", "--at", "/top", "--rows", "1:3");
        try (BufferedReader lines = process.inputReader(UTF_8)) {
            assertThat(lines.readLine()).isEqualTo("[2,3]");
            Files.writeString(file, "{\"top\":[1,19.90,3]}");
            assertThat(lines.readLine()).isEqualTo("[19.90,3]");
            Files.writeString(file, "{}");

            assertThat(lines.readLine()).isNull();
            assertThat(process.errorReader(UTF_8).lines())
                    .singleElement()
                    .asString()
                    .contains("not_found");
            assertThat(process.waitFor()).isEqualTo(1);
        } finally {
            process.destroy();
        }
    }

    @Test
    void aFailureIsOneLineAndNoDocument() throws Exception {
        Run refused = get(url);

        assertThat(refused.status).isEqualTo(1);
        assertThat(refused.out).isEmpty();
        assertThat(refused.err).startsWith("pjs: " + url + ": HTTP 401").hasLineCount(1);
    }

    @Test
    void aWrongCallHasStatusTwo() throws Exception {
        assertThat(List.of(get("rows.json"), get(url, "--encoding", "json-patch"), get(url, "-H", "Authorization")))
                .allSatisfy(run -> {
                    assertThat(run.status).isEqualTo(2);
                    assertThat(run.err).contains("expected").hasLineCount(1);
                });
    }

    @Test
    void theBarFillsWithTheAnnouncedElementsAndIsWipedAtTheEnd() {
        ByteArrayOutputStream terminal = new ByteArrayOutputStream();
        AtomicLong clock = new AtomicLong();
        try (ProgressBar bar =
                new ProgressBar(new PrintStream(terminal, true, UTF_8), () -> clock.addAndGet(1L << 30))) {
            PjsRequest request = PjsRequest.builder(server.uri().resolve(url))
                    .header("Authorization", "Bearer " + KEY)
                    .rule("$.rows[0:500]=high")
                    .rule("$.id=low")
                    .strategy("flat")
                    .onFrame(bar::show)
                    .build();
            PjsClient.of().load(request).done().join();
        }

        assertThat(terminal.toString(UTF_8))
                .containsSubsequence(
                        "[>                   ] 0 of 1,000 items",
                        "[==========>         ] 500 of 1,000 items, 4 kB, priority 80",
                        "<=>")
                .endsWith("\r\033[K")
                .doesNotContain("\n");
    }
}
