package dev.pjs.transport.netty;

import static dev.pjs.transport.netty.TestServer.assertProblem;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which files are served, under which names, and while they come and go. */
class ServedFilesTest {
    @TempDir
    Path folder;

    private TestServer server;

    @BeforeEach
    void start() {
        server = new TestServer("directory=" + folder, "access_log=false");
    }

    @AfterEach
    void stop() {
        server.close();
    }

    private void assertNotFoundOnAnyTransport(String name) throws Exception {
        for (String target : List.of("docs/" + name, "docs/" + name + "?format=sse", "records/" + name)) {
            assertProblem(server.get("/pjs/" + target), 404, "not_found", "");
        }
        try (TestSocket socket = new TestSocket(server.url("/ws"))) {
            assertThat(socket.send("{'type':'subscribe','stream':'a','document':'" + name + "'}")
                            .read())
                    .as(name)
                    .contains("\"code\":\"not_found\"");
        }
    }

    @Test
    void aFileHasOneNameSoItsSchemaCannotBeAvoided() throws Exception {
        Path inner = Files.createDirectory(folder.resolve("a"));
        Files.writeString(inner.resolve("v.json"), "[1]");
        Files.writeString(inner.resolve("v.schema.json"), "{\"type\":\"object\"}");
        assertThat(server.get("/pjs/docs/a/v.json").statusCode()).isEqualTo(422);

        for (String name : List.of("a/v.json/", "a/v.json//", "a/v.json/.", "a//v.json", "a/./v.json", "a/v.json%2F")) {
            assertNotFoundOnAnyTransport(name);
        }
    }

    @Test
    void aFileThatIsNotNamedAsJsonIsNeitherServedNorQuoted() throws Exception {
        Files.writeString(folder.resolve("conf.txt"), "hunter2 is the password");
        Files.writeString(folder.resolve("a.json.bak"), "[1]");
        Files.writeString(folder.resolve("rows.jsonl"), "{\"n\":1}\n");

        assertNotFoundOnAnyTransport("conf.txt");
        assertNotFoundOnAnyTransport("a.json.bak");
        assertThat(server.get("/pjs/docs/rows.jsonl").statusCode()).isEqualTo(404);
        assertThat(server.get("/pjs/records/rows.jsonl").body()).isEqualTo("{\"n\":1}\n");
        assertThat(server.get("/pjs/records/rows.jsonl?format=protobuf&descriptor=conf.txt")
                        .body())
                .contains("bad_request")
                .doesNotContain("hunter2");
    }

    @Test
    void filesThatComeAndGoAreFoundOrNot() throws Exception {
        AtomicBoolean done = new AtomicBoolean();
        CompletableFuture<Void> churn = CompletableFuture.runAsync(() -> {
            try {
                while (!done.get()) {
                    Path inner = Files.createDirectory(folder.resolve("a"));
                    Path rules = Files.writeString(inner.resolve("v.rules"), "");
                    Path next = Files.writeString(inner.resolve(".next"), "[1]");
                    Files.delete(Files.move(next, inner.resolve("v.json"), StandardCopyOption.ATOMIC_MOVE));
                    Files.delete(rules);
                    Files.delete(inner);
                }
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        });
        try {
            for (int i = 0; i < 100; i++) {
                assertThat(server.get("/pjs/docs").statusCode()).isEqualTo(200);
                // 503 is for a name that led to another file by the time that it was opened.
                assertThat(server.get("/pjs/docs/a/v.json?format=sse").statusCode())
                        .isIn(200, 404, 503);
                assertThat(server.get("/pjs/records/a/v.json").statusCode()).isIn(200, 404, 503);
            }
        } finally {
            done.set(true);
            churn.get();
        }
    }
}
