package dev.pjs.transport.netty.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.transport.netty.server.Main;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real program on a heap of 64 MB, in a JVM that exits if it ever runs out of memory. */
class SmallHeapTest {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final String LIMIT = "(resource_budget.memory.hard_limit";
    private static final String ROW = "{\"id\":1,\"text\":\"" + "x".repeat(100) + "\"}";
    private static final byte[] ROWS = ("[" + (ROW + ",").repeat(50_000) + "7]").getBytes(UTF_8);
    /** {@code $..[0]} selects the first pair and a number in each. The one inside the first pair is not counted again. */
    private static final String PAIRS = "[" + "[1,2],".repeat(500_000) + "7]";

    @TempDir
    Path folder;

    private ProcessBuilder pjs(String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx64m",
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
        builder.environment().remove("JAVA_TOOL_OPTIONS");
        return builder.redirectError(folder.resolve("err").toFile());
    }

    private void writeFiles() throws IOException {
        Files.writeString(folder.resolve("pairs.json"), PAIRS);
        try (RandomAccessFile sparse =
                new RandomAccessFile(folder.resolve("huge.json").toFile(), "rw")) {
            sparse.setLength(100_000_000);
        }
    }

    /** The status, and the end of the body. */
    private static CompletableFuture<String> send(HttpRequest.Builder request) {
        StringBuilder last = new StringBuilder();
        return HTTP.sendAsync(
                        request.build(),
                        BodyHandlers.ofByteArrayConsumer(piece -> piece.ifPresent(bytes -> {
                            last.append(new String(bytes, UTF_8));
                            last.delete(0, Math.max(0, last.length() - 400));
                        })))
                .thenApply(HttpResponse::statusCode)
                .thenApply(status -> status + " " + last);
    }

    @Test
    void theServerAnswersEveryoneAndStaysUp() throws Exception {
        writeFiles();
        for (int i = 0; i < 10; i++) {
            Files.write(folder.resolve(i + ".json"), ROWS);
        }
        Files.writeString(
                folder.resolve("wide.json"),
                IntStream.range(0, 400_000)
                        .mapToObj(i -> "\"" + i + "\":1,")
                        .collect(Collectors.joining("", "{", "\"0\":\"a name repeats\"}")));
        Process server = pjs("serve", ".", "--port", "0").start();
        try {
            URI uri = URI.create(server.inputReader(UTF_8).readLine().replace("PJS is listening on ", "") + "/pjs/");
            List<CompletableFuture<String>> answers = IntStream.range(0, 30)
                    .mapToObj(i -> send(
                            i < 10
                                    ? HttpRequest.newBuilder(uri.resolve("docs/" + i + ".json?format=ndjson"))
                                    : HttpRequest.newBuilder(uri.resolve("encode"))
                                            .POST(BodyPublishers.ofByteArray(ROWS))))
                    .toList();

            assertThat(answers.stream().map(CompletableFuture::join))
                    .allMatch(answer -> answer.matches("(?s)200 .*\"complete\".*|503 .*the limit is.*"))
                    .filteredOn(answer -> answer.startsWith("200"))
                    .as("more than fit at once")
                    .hasSizeGreaterThan(4);
            assertThat(send(HttpRequest.newBuilder(uri.resolve("docs/huge.json")))
                            .get())
                    .startsWith("413")
                    .contains(LIMIT);
            assertThat(send(HttpRequest.newBuilder(uri.resolve("docs/pairs.json?format=sse&rule=$..%5B0%5D=high")))
                            .get())
                    .startsWith("413")
                    .contains("rules select 500000 places", LIMIT);
            String session = send(HttpRequest.newBuilder(uri.resolve("sessions"))
                            .POST(BodyPublishers.noBody()))
                    .get()
                    .split("\"", -1)[3];
            assertThat(send(HttpRequest.newBuilder(uri.resolve("stream/" + session))
                                    .POST(BodyPublishers.ofString(
                                            "{\"rules\":[\"$..[0]=high\"],\"data\":" + PAIRS + "}")))
                            .get())
                    .startsWith("413")
                    .contains("rules select 500000 places", LIMIT);
            assertThat(send(HttpRequest.newBuilder(uri.resolve("docs/wide.json?format=sse")))
                            .get())
                    .contains("\"complete\"");
            while (!send(HttpRequest.newBuilder(uri.resolve("health"))).get().contains("\"normal\"")) {
                Thread.sleep(50);
            }
        } finally {
            server.destroyForcibly().waitFor();
        }
    }

    @Test
    void aCommandRefusesWhatCannotFitInOneLine() throws Exception {
        writeFiles();

        assertRefused(pjs("explain", "huge.json"), "huge.json: the document needs about 250 MB");
        assertRefused(
                pjs("encode").redirectInput(folder.resolve("huge.json").toFile()), "standard input: the document");
        assertRefused(pjs("encode", "pairs.json", "--rule", "$[*][0]=high"), "the plan, whose rules select 500000");
    }

    private void assertRefused(ProcessBuilder command, String why) throws Exception {
        Process process = command.start();

        assertThat(process.getInputStream()).isEmpty();
        assertThat(process.waitFor()).isEqualTo(1);
        assertThat(Files.readString(folder.resolve("err")))
                .startsWith("pjs: " + why)
                .contains(LIMIT)
                .hasLineCount(1);
    }
}
