package dev.pjs.transport.netty;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.document.Document;
import dev.pjs.infrastructure.jackson.PjsMapper;
import dev.pjs.infrastructure.record.RecordFormats;
import dev.pjs.infrastructure.record.Records;
import dev.pjs.transport.netty.server.PjsServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * A failure never looks whole. For each way of ending, one server begins every kind of streamed response, over HTTP/1.1,
 * over HTTP/2 and through nginx; then it ends, and each client must be able to tell.
 */
class BrokenResponsesTest {
    /** Keeps a response on the server, whatever the sockets and nginx could buffer. */
    private static final String SLOW = "link_kbps=400";
    /** An export notices that its file has changed only after it has sent what it had buffered. */
    private static final String FASTER = "link_kbps=2000";
    /** Lines of one length, so that a file that is cut or spliced between them is still valid. */
    private static final int LINE_BYTES = 128;

    private static final int LINES = 48_000;
    private static final List<String> FRAMINGS = List.of("ndjson", "sse", "json");
    private static final List<String> RECORD_FORMATS =
            RecordFormats.all().stream().map(format -> format.name()).toList();

    enum Ending {
        SIGTERM,
        SIGKILL,
        FILE_OVERWRITTEN,
        FILE_TRUNCATED,
        SOURCE_FAILED
    }

    /** A response that has begun. The outcome is its body, or an exception if the transfer fails. */
    private record Transfer(String name, CompletableFuture<Void> begun, CompletableFuture<String> outcome) {}

    @TempDir
    Path folder;

    private final ExecutorService readers = Executors.newCachedThreadPool();
    private final CompletableFuture<Object> source = new CompletableFuture<>();
    private BreakingUpstream upstream;
    private Path file;

    /** The server that is signalled. It stops as {@code pjs serve} does. */
    public static void main(String[] settings) throws Exception {
        PjsServer server = PjsServer.start(TestServer.settingsOf(settings), routes(new CompletableFuture<>()));
        Runtime.getRuntime().addShutdownHook(new Thread(server::close));
        System.out.println(server.uri());
        System.in.read(); // ends with the test's process, at the latest
        System.exit(0);
    }

    private static Routes routes(CompletableFuture<Object> late) {
        Document large = Document.of('"' + lines(1, LINES).replaceAll("\\W", "") + '"');
        return Routes.of(PjsMapper.of(new ObjectMapper()))
                .get("/document", call -> large)
                .get("/late", call -> Map.of("id", 7, "late", late))
                .get(
                        "/rows",
                        call -> Records.of(IntStream.range(0, 20_000)
                                        .mapToObj(i -> Map.of("n", i < 19_999 ? i : late.join())))
                                .flushEvery(5000));
    }

    private static String lines(int seed, int count) {
        Random random = new Random(seed);
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < count; i++) {
            text.append("{\"text\":\"");
            random.ints(LINE_BYTES - 12, 'a', 'z' + 1).forEach(text::appendCodePoint);
            text.append("\"}\n");
        }
        return text.toString();
    }

    @BeforeEach
    void prepare() throws IOException {
        upstream = new BreakingUpstream();
        String rows = lines(1, LINES);
        file = Files.writeString(folder.resolve("rows.jsonl"), rows);
        Files.writeString(folder.resolve("rows.json"), rows.lines().collect(Collectors.joining(",", "[", "]")));
    }

    @AfterEach
    void stop() throws IOException {
        upstream.close();
        readers.shutdownNow();
    }

    private static List<String> targets(Ending ending) {
        // Parquet reads a row group, here the whole file, before it sends anything. A failure until then has a status.
        List<String> incremental =
                RECORD_FORMATS.stream().filter(name -> !name.equals("parquet")).toList();
        Stream<Stream<String>> groups = switch (ending) {
            case SIGTERM, SIGKILL ->
                Stream.of(
                        withFormats("/pjs/docs/rows.json?" + SLOW + '&', FRAMINGS),
                        withFormats("/pjs/records/rows.jsonl?" + SLOW + '&', RECORD_FORMATS),
                        withFormats("/late?", FRAMINGS),
                        Stream.of("/pjs/docs/rows.json?" + SLOW, "/document?" + SLOW, "/rows?format=csv"),
                        BreakingUpstream.PATHS.stream());
            case FILE_OVERWRITTEN, FILE_TRUNCATED ->
                Stream.of(withFormats("/pjs/records/rows.jsonl?" + FASTER + '&', incremental));
            case SOURCE_FAILED ->
                Stream.of(
                        withFormats("/late?", FRAMINGS),
                        withFormats("/rows?", incremental),
                        BreakingUpstream.PATHS.stream());
        };
        return groups.flatMap(group -> group).toList();
    }

    private static Stream<String> withFormats(String target, List<String> formats) {
        return formats.stream().map(format -> target + "format=" + format);
    }

    private String[] settings() {
        return new String[] {"directory=" + folder, "upstream.url=" + upstream.url(), "access_log=false"};
    }

    @ParameterizedTest
    @EnumSource(names = {"SIGTERM", "SIGKILL"})
    void whenTheServerIsSignalled(Ending ending) throws Exception {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx1g",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                BrokenResponsesTest.class.getName()));
        command.addAll(List.of(settings()));
        Process server = new ProcessBuilder(command)
                .redirectError(folder.resolve(".log").toFile())
                .start();
        try {
            URI uri = URI.create(server.inputReader(UTF_8).readLine());
            ProcessHandle handle = server.toHandle();
            assertNoneLooksWhole(uri, ending, ending == Ending.SIGTERM ? handle::destroy : handle::destroyForcibly);
        } finally {
            server.destroyForcibly().waitFor();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"FILE_OVERWRITTEN", "FILE_TRUNCATED", "SOURCE_FAILED"})
    void whenWhatItReadsFails(Ending ending) throws Exception {
        try (LogCapture log = LogCapture.ofApplication();
                TestServer server = new TestServer(routes(source), settings())) {
            assertNoneLooksWhole(server.uri(), ending, () -> {
                if (ending == Ending.FILE_OVERWRITTEN) {
                    Files.writeString(file, lines(2, LINES), StandardOpenOption.WRITE);
                } else if (ending == Ending.FILE_TRUNCATED) {
                    try (var channel = Files.newByteChannel(file, StandardOpenOption.WRITE)) {
                        channel.truncate(LINES / 2 * LINE_BYTES);
                    }
                } else {
                    source.completeExceptionally(new IllegalStateException("the database has gone"));
                    upstream.close();
                }
            });
            if (ending == Ending.SOURCE_FAILED) {
                assertThat(log.exceptions).extracting(Throwable::getMessage).contains("the database has gone");
            }
        }
    }

    @Test
    void anExportOfAFileThatIsReplacedByRenamingIsWholeAlsoThroughNginx() throws Exception {
        String rows = lines(1, LINES / 4);
        Files.writeString(file, rows);
        try (TestServer server = new TestServer(settings());
                Nginx nginx = new Nginx(folder, server.uri())) {
            Transfer export = start(TestServer.HTTP_1, nginx.uri(), "/pjs/records/rows.jsonl?link_kbps=16000", false);
            export.begun().get();

            Files.move(Files.writeString(folder.resolve("next"), "{}"), file, StandardCopyOption.ATOMIC_MOVE);

            assertThat(export.outcome().get().equals(rows)).isTrue();
        }
    }

    private interface Action {
        void run() throws IOException;
    }

    private void assertNoneLooksWhole(URI server, Ending ending, Action end) throws Exception {
        try (Nginx nginx = new Nginx(folder, server)) {
            HttpClient http2 = HttpClient.newHttpClient();
            HttpRequest upgrade =
                    HttpRequest.newBuilder(server.resolve("/pjs/health")).build();
            assertThat(http2.send(upgrade, BodyHandlers.discarding()).version()).isEqualTo(HttpClient.Version.HTTP_2);
            List<Transfer> transfers = new ArrayList<>();
            for (String target : targets(ending)) {
                transfers.add(start(TestServer.HTTP_1, server, target, false));
                transfers.add(start(http2, server, target, false));
                transfers.add(start(TestServer.HTTP_1, nginx.uri(), target, false));
                if (target.endsWith(SLOW)) {
                    // Plain JSON has a Content-Length unless it is compressed.
                    transfers.add(start(TestServer.HTTP_1, nginx.uri(), target, true));
                }
            }
            for (Transfer transfer : transfers) {
                transfer.begun().get();
            }

            end.run();

            assertThat(transfers.stream()
                            .filter(BrokenResponsesTest::looksWhole)
                            .map(Transfer::name))
                    .as("with nginx at %s", nginx.uri())
                    .isEmpty();
        }
    }

    /** Frames may also say in a complete transfer that a part has failed. */
    private static boolean looksWhole(Transfer transfer) {
        return transfer.outcome()
                .handle((body, failure) ->
                        failure == null && !(transfer.name().contains("/late") && body.contains("\"partial\":true")))
                .join();
    }

    private Transfer start(HttpClient client, URI server, String target, boolean gzip) {
        HttpRequest request = HttpRequest.newBuilder(server.resolve(target))
                .header("Accept-Encoding", gzip ? "gzip" : "identity")
                .build();
        String name = client.version() + " " + request.uri() + (gzip ? " with gzip" : "");
        Transfer transfer = new Transfer(name, new CompletableFuture<>(), new CompletableFuture<>());
        readers.execute(() -> {
            try {
                HttpResponse<InputStream> response = client.send(request, BodyHandlers.ofInputStream());
                try (InputStream body = response.body()) {
                    assertThat(response.statusCode()).isEqualTo(200);
                    String first = new String(body.readNBytes(1), ISO_8859_1);
                    transfer.begun().complete(null);
                    transfer.outcome().complete(first + new String(body.readAllBytes(), ISO_8859_1));
                }
            } catch (IOException | InterruptedException | AssertionError failure) {
                transfer.begun().completeExceptionally(new ExecutionException(name, failure));
                transfer.outcome().completeExceptionally(failure);
            }
        });
        return transfer;
    }
}
