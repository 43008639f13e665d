package dev.pjs.frame;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.Pjs;
import dev.pjs.document.Document;
import dev.pjs.document.JsonData;
import dev.pjs.document.Limits;
import dev.pjs.priority.PriorityStrategy;
import dev.pjs.testing.Needs;
import dev.pjs.testing.RandomChanges;
import dev.pjs.testing.RandomJson;
import dev.pjs.testing.Streams;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Updates between seeded random versions, and between real ones. */
class UpdatePropertiesTest {
    private static final int SEEDS = Integer.getInteger("seeds", 400);

    /** Runs the outside checker on each line of a file: two versions, the frames, the rules, the strategy and the frame size. */
    private static final String CHECK_EACH = """
            import json, runpy, sys
            tool = runpy.run_path(sys.argv[1])
            for number, line in enumerate(open(sys.argv[2], encoding="utf-8", newline="\\n")):
                old, new, frames, *options = json.loads(line)
                try:
                    tool["check"](old.encode(), new.encode(), frames.encode(), *options)
                except tool["cf"].Fault as fault:
                    sys.exit(f"case {number}: {fault}")
            """;

    private record Case(String before, String after, List<String> rules, String strategy, int frameBytes) {
        static Case of(long seed, boolean duplicates) {
            RandomJson any = new RandomJson(seed);
            String first = any.document(duplicates);
            String second = new RandomChanges(any).next(first);
            // Unchanged bulk keeps the edits smaller than a whole load.
            String frame = seed % 4 == 0 ? "%s" : "{\"a\":%s,\"same\":\"" + "x".repeat(3 * second.length()) + "\"}";
            return new Case(
                    frame.formatted(first),
                    frame.formatted(second),
                    any.rules(),
                    seed % 3 == 0 ? "auto" : "flat",
                    1024);
        }

        static Case of(String name, List<String> rules, int frameBytes) throws IOException {
            Path folder = Needs.outsideData("data/versions/" + name);
            String before = Files.readString(folder.resolve("1.json"));
            return new Case(before, Files.readString(folder.resolve("2.json")), rules, "auto", frameBytes);
        }

        Update update(Encoding encoding) {
            Pjs.Builder pjs = Pjs.builder().strategy(PriorityStrategy.named(strategy));
            rules.forEach(pjs::rule);
            return pjs.frameBytes(frameBytes)
                    .encoding(encoding)
                    .build()
                    .update(Document.of(before), Document.of(after));
        }

        Document received(Encoding encoding) {
            Document base = Document.of(before);
            Reassembler receiver = new Reassembler(base, base.version(), Limits.DEFAULT);
            update(encoding).forEach(frame -> receiver.accept(Frame.parse(frame.toByteArray())));
            assertThat(receiver.version()).contains(Document.of(after).version());
            return receiver.document();
        }
    }

    @Test
    void theReceiverEndsWithTheSameBytes() {
        int split = 0;
        for (long seed = 0; seed < SEEDS; seed++) {
            Case given = Case.of(seed, false);
            Encoding encoding = seed % 5 == 0 ? Encoding.PACKED : Encoding.PLAIN;
            assertThat(given.received(encoding).toString()).as("seed %d", seed).isEqualTo(given.after);
            split += String.join("", Streams.lines(given.update(encoding))).contains("\"more\":true") ? 1 : 0;
        }
        assertThat(split).as("updates with a section in several frames").isGreaterThan(SEEDS / 20);
    }

    @Test
    void ofDuplicateNamesTheFirstPositionAndTheLastValueCount() {
        for (long seed = 0; seed < SEEDS / 3; seed++) {
            Case given = Case.of(seed, true);
            assertThat(JsonData.of(given.received(Encoding.PLAIN).root()))
                    .as("seed %d", seed)
                    .isEqualTo(JsonData.parse(given.after));
        }
    }

    @Test
    void aWatchGoesThroughManyVersionsWithinTheTightestLimit() {
        for (long seed = 0; seed < SEEDS / 20; seed++) {
            RandomJson any = new RandomJson(seed);
            RandomChanges changes = new RandomChanges(any);
            List<Document> versions = new ArrayList<>(List.of(Document.of(any.document(false))));
            while (versions.size() < 8) {
                versions.add(Document.of(
                        changes.next(versions.get(versions.size() - 1).toString())));
            }
            int largest = versions.stream().mapToInt(Document::size).max().orElseThrow();
            Reassembler receiver = new Reassembler(Limits.DEFAULT.withMaxDocumentBytes(largest)).showSections();
            Pjs pjs = Pjs.builder().frameBytes(1024).build();
            pjs.plan(versions.get(0)).versioned().forEach(receiver::accept);
            for (int i = 1; i < versions.size(); i++) {
                for (Frame frame : pjs.update(versions.get(i - 1), versions.get(i))) {
                    receiver.accept(frame);
                    assertThat(receiver.get("")).isPresent();
                }
                assertThat(receiver.document())
                        .as("seed %d", seed)
                        .hasToString(versions.get(i).toString());
                assertThat(receiver.get(""))
                        .contains(JsonData.of(versions.get(i).root()));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"quakes,1103", "vaccines,65521", "openapi,478"})
    void realUpdatesAreSmall(String name, int mostGzipped) throws IOException {
        Case given = Case.of(name, List.of(), Plan.DEFAULT_FRAME_BYTES);
        ByteArrayOutputStream gzipped = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(gzipped)) {
            given.update(Encoding.PLAIN).writeTo(out);
        }

        assertThat(gzipped.size()).isLessThanOrEqualTo(mostGzipped);
        assertThat(given.received(Encoding.PACKED).version())
                .isEqualTo(Document.of(given.after).version());
    }

    @Tag("checker")
    @Test
    void passesTheOutsideChecker(@TempDir Path folder) throws Exception {
        String checker = Needs.outsideData("tools/check-update").toString();
        List<Case> cases = new ArrayList<>();
        LongStream.range(0, SEEDS / 2).forEach(seed -> cases.add(Case.of(seed, false)));
        cases.add(Case.of("quakes", List.of("$.metadata.count=critical"), 1024));
        cases.add(Case.of("openapi", List.of("$.paths=low"), 1024));
        cases.add(Case.of("vaccines", List.of(), 1 << 17));
        List<String> lines = new ArrayList<>();
        for (Case given : cases) {
            String frames = String.join("\n", Streams.lines(given.update(Encoding.PLAIN))) + "\n";
            lines.add(new ObjectMapper()
                    .writeValueAsString(
                            List.of(given.before, given.after, frames, given.rules, given.strategy, given.frameBytes)));
        }
        Path file = Files.write(folder.resolve("cases"), lines);

        Process process = new ProcessBuilder(Needs.program("python3"), "-c", CHECK_EACH, checker, file.toString())
                .redirectErrorStream(true)
                .start();
        String said = new String(process.getInputStream().readAllBytes(), UTF_8);

        assertThat(process.waitFor()).as(said).isZero();
    }
}
