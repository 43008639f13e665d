package dev.pjs.transport.netty;

import static dev.pjs.transport.netty.TestServer.assertProblem;
import static dev.pjs.transport.netty.TestServer.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.infrastructure.config.SettingsLoader;
import dev.pjs.testing.Needs;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** What the manual's page on deploying promises. */
@ExtendWith(NoLeaks.class)
class DeployingTest {
    @TempDir
    Path folder;

    /** The page's first block of code in this language. */
    private static String block(String language) throws IOException {
        return Pattern.compile("(?s)```" + language + "\n(.*?)```")
                .matcher(Files.readString(Needs.PROJECT.resolve("docs/deploying.md")))
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }

    private static String caching(HttpResponse<String> response) {
        return response.headers().firstValue("Cache-Control").orElseThrow();
    }

    @Test
    void theNginxBlockCarriesUploadsEventsAndWebSockets() throws Exception {
        Path settings = Files.writeString(folder.resolve("pjs.yaml"), block("yaml"));
        String site = block("nginx");
        try (TestServer server = new TestServer(null, SettingsLoader.withFile(TestServer.settingsOf(), settings));
                Nginx nginx = new Nginx(
                        folder,
                        port -> site.replace("listen 80;", "listen 127.0.0.1:" + port + ';')
                                .replace("127.0.0.1:3000", server.uri().getAuthority()));
                LogCapture log = new LogCapture("dev.pjs.access")) {
            String created = Programs.run(
                    "curl",
                    "-sSf",
                    "-H",
                    "Host: pjs.example.com",
                    "-H",
                    "Origin: https://pjs.example.com",
                    "-H",
                    "X-Forwarded-For: 127.0.0.9",
                    "-d",
                    "",
                    nginx.url("/pjs/sessions"));
            assertThat(log.lines.take()).matches("[0-9a-f]{32} 127.0.0.1 POST /pjs/sessions 201 .*");
            String stream = nginx.url("/pjs/stream/" + created.split("\"", -1)[3]);

            HttpRequest follow = HttpRequest.newBuilder(URI.create(stream + "/sse?follow=true"))
                    .build();
            try (BufferedReader events = new BufferedReader(new InputStreamReader(
                    TestServer.HTTP_1.send(follow, BodyHandlers.ofInputStream()).body(), UTF_8))) {
                Path large = Files.writeString(folder.resolve("large"), "{\"data\":1" + " ".repeat(2 << 20) + "}");
                Programs.run("curl", "-sSf", "--data-binary", "@" + large, stream);

                // The response stays open, so this arrives only if nginx does not buffer it.
                assertThat(events.lines().anyMatch(line -> line.contains("\"complete\"")))
                        .isTrue();
            }
            try (TestSocket socket = new TestSocket(nginx.url("/pjs/ws"), "Origin", nginx.url(""))) {
                assertThat(socket.send("{'type':'subscribe','stream':'a','document':'dashboard.json'}")
                                .readStream())
                        .last()
                        .asString()
                        .contains("\"complete\"");
            }
        }
    }

    @Test
    void nginxCachesTheFramesOfAFileThatIsPublic() throws Exception {
        Path file = Files.writeString(folder.resolve("a.json"), "[1]");
        String site = """
                proxy_cache_path cache keys_zone=files:1m;
                server { listen 127.0.0.1:%d; location / { proxy_pass %s; proxy_cache files; } }
                """;
        try (TestServer server = new TestServer("directory=" + folder, "cache_control=public, max-age=600");
                Nginx nginx = new Nginx(folder, port -> site.formatted(port, server.uri()))) {
            String url = nginx.url("/pjs/docs/a.json?pjs_format=ndjson");
            String first = Programs.run("curl", "-sSf", url);
            Files.delete(file);

            assertThat(Programs.run("curl", "-sSf", url)).isEqualTo(first).contains("complete");
        }
    }

    @Test
    void servesAConfigMapAndFollowsItsUpdates() throws Exception {
        for (String version : List.of("1", "2")) {
            Path files = Files.createDirectories(folder.resolve("..2026_01_31_12_00_00." + version + "/sub"))
                    .getParent();
            Files.writeString(files.resolve("a.json"), "{\"v\":" + version + "}");
            Files.writeString(files.resolve("a.rules"), "$.v=77");
            Files.writeString(files.resolve("sub/b.json"), "[1]");
            Files.writeString(files.resolve(".hidden.json"), "0");
        }
        Files.createSymbolicLink(folder.resolve("..data"), Path.of("..2026_01_31_12_00_00.1"));
        for (String name : List.of("a.json", "a.rules", "sub", ".hidden.json")) {
            Files.createSymbolicLink(folder.resolve(name), Path.of("..data", name));
        }
        Files.createSymbolicLink(folder.resolve("peek.json"), Path.of("..data/.hidden.json"));

        try (TestServer server = new TestServer("directory=" + folder)) {
            assertThat(json(server.get("/pjs/docs")).findValuesAsText("path")).containsExactly("a.json", "sub/b.json");
            assertThat(server.get("/pjs/docs/a.json?format=ndjson").body()).contains("\"priority\":77", "{\"v\":1}");
            assertThat(server.get("/pjs/records/sub/b.json?format=ndjson").body())
                    .isEqualTo("1\n");
            for (String hidden :
                    List.of("..data/a.json", "..2026_01_31_12_00_00.1/a.json", ".hidden.json", "peek.json")) {
                assertThat(server.get("/pjs/docs/" + hidden).statusCode())
                        .as(hidden)
                        .isEqualTo(404);
            }

            Path next = Files.createSymbolicLink(folder.resolve("..data_tmp"), Path.of("..2026_01_31_12_00_00.2"));
            Files.move(next, folder.resolve("..data"), StandardCopyOption.ATOMIC_MOVE);
            assertThat(server.get("/pjs/docs/a.json").body()).isEqualTo("{\"v\":2}");
        }
    }

    @Test
    void readinessFailsWhileRequestsAreStillServed() throws Exception {
        TestServer server = new TestServer("shutdown_delay=1h");
        assertThat(server.get("/pjs/health/ready").statusCode()).isEqualTo(200);
        Thread stopping = new Thread(server::close);
        stopping.start();
        try {
            while (server.get("/pjs/health/ready").statusCode() == 200) {
                Thread.sleep(5);
            }

            assertProblem(server.get("/pjs/health/ready"), 503, "unavailable", "shutting down");
            assertThat(server.get("/pjs/health/live").statusCode()).isEqualTo(200);
            assertThat(server.converse("GET /pjs/docs HTTP/1.0\n\n")).contains(" 200 ");
        } finally {
            stopping.interrupt();
            stopping.join();
        }
    }

    @Test
    void theSessionRoutesCanBeSwitchedOff() throws Exception {
        try (TestServer server = new TestServer("sessions=false");
                TestSocket socket = new TestSocket(server.url("/ws"))) {
            assertThat(server.router().routes())
                    .noneMatch(route -> route.pattern().matches("/pjs/(sessions|stream).*"));
            assertThat(server.post("/pjs/sessions", "").statusCode()).isEqualTo(404);
            assertThat(socket.send("{'type':'subscribe','stream':'a','session_id':'x'}")
                            .read())
                    .contains("no sessions");
            assertThat(server.post("/pjs/encode", "1").statusCode()).isEqualTo(200);
        }
    }

    @Test
    void cacheControlAppliesToWholeFilesAndKeepsNegotiatedAndGuardedOnesPrivate() throws Exception {
        Files.writeString(folder.resolve("a.json"), "[1]");
        String shared = "public, max-age=60";
        try (TestServer server = new TestServer("directory=" + folder, "cache_control=" + shared);
                TestServer keyed = new TestServer("directory=" + folder, "cache_control=" + shared, "api_keys=k")) {
            for (String path :
                    List.of("docs/a.json", "docs/a.json?pjs_format=ndjson", "records/a.json?format=ndjson")) {
                assertThat(caching(server.get("/pjs/" + path)))
                        .isEqualTo(path.contains("?") ? shared + ", no-transform" : shared);
                assertThat(caching(keyed.get("/pjs/" + path, "PJS-Key", "k"))).startsWith("private, max-age=60");
            }
            HttpResponse<String> unchanged = server.get("/pjs/docs/a.json", "If-None-Match", "*");

            assertThat(unchanged.statusCode()).isEqualTo(304);
            assertThat(caching(unchanged)).isEqualTo(shared);
            assertThat(caching(server.get("/pjs/docs/a.json", "Accept", "application/pjs+ndjson")))
                    .isEqualTo("private, max-age=60, no-transform");
            assertThat(caching(server.get("/pjs/docs/a.json?format=sse", "Last-Event-ID", "0123456789abcdef:0")))
                    .doesNotContain("max-age");
            assertThat(caching(server.get("/pjs/docs/absent.json"))).isEqualTo("no-store");
            assertThat(caching(server.get("/pjs/docs"))).isEqualTo("no-store");
        }
    }
}
