package dev.pjs.transport.netty.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.transport.netty.server.Main;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code pjs serve} as a process, the way a supervisor runs it. */
class ServerCommandTest {
    @TempDir
    Path folder;

    private ProcessBuilder serve(String yaml, String... flags) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "serve",
                "--config=" + Files.writeString(folder.resolve("pjs.yaml"), yaml)));
        command.addAll(List.of(flags));
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment().remove("JAVA_TOOL_OPTIONS");
        return builder;
    }

    private static String outcome(ProcessBuilder command) throws Exception {
        Process process = command.redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        return process.waitFor() + " " + output;
    }

    /** Reads up to the line whose message begins so. Every line must be JSON. */
    private static JsonNode await(BufferedReader log, String message) throws IOException {
        while (true) {
            String text = log.readLine();
            assertThat(text).as("a line that begins with '%s'", message).isNotNull();
            JsonNode line = new ObjectMapper().readTree(text);
            if (line.get("message").asText().startsWith(message)) {
                return line;
            }
        }
    }

    @Test
    void checkFindsWhatWouldStopAStartAndNeedsNoPort() throws Exception {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertThat(outcome(serve("port: " + taken.getLocalPort(), "--check")))
                    .isEqualTo("0 The settings are valid\n");
        }
        assertThat(outcome(serve("host: 0.0.0.0", "--check")))
                .startsWith("2 pjs: host: ")
                .contains("api_keys");
        assertThat(outcome(serve("directory: " + folder.resolve("absent"), "--check")))
                .startsWith("2 pjs: directory: ");
    }

    @Test
    void logsItsStartItsReloadsItsRequestsAndItsStopAsJson() throws Exception {
        ProcessBuilder command = serve("log_format: json\napi_keys: first", "--port=0");
        command.environment().put("PJS_PORT", "tcp://127.0.0.1:80");
        Process server = command.start();
        try (BufferedReader log = server.errorReader(UTF_8)) {
            String url = server.inputReader(UTF_8).readLine().replace("PJS is listening on ", "");
            assertThat(await(log, "Started PJS").get("message").asText())
                    .contains("address=" + url + " keys=on store=memory upstream=none");

            Files.writeString(folder.resolve("pjs.yaml"), "api_keys: [first, second]");
            await(log, "Reloaded the keys");
            Files.writeString(folder.resolve("pjs.yaml"), "");
            assertThat(await(log, "A reload failed").get("level").asText()).isEqualTo("WARN");

            HttpRequest request = HttpRequest.newBuilder(URI.create(url + "/pjs/docs"))
                    .headers("PJS-Key", "second", "X-Request-Id", "r1")
                    .build();
            HttpClient.newHttpClient().send(request, BodyHandlers.discarding());
            assertThat(await(log, "r1 ").toString())
                    .contains(
                            "\"key\":\"key#2\"",
                            "\"address\":\"127.0.0.1\"",
                            "\"path\":\"/pjs/docs\"",
                            "\"status\":200");

            server.toHandle().destroy();
            await(log, "Stopping");
            await(log, "Stopped");
        } finally {
            server.destroyForcibly().waitFor();
        }
    }
}
