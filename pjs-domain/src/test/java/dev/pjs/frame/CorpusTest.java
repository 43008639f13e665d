package dev.pjs.frame;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.Pjs;
import dev.pjs.priority.PriorityStrategy;
import dev.pjs.testing.Needs;
import dev.pjs.testing.Streams;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;

/** Real documents, held against the protocol by an outside checker, and against the bounds on size. */
class CorpusTest {

    private record Case(Path file, List<String> rules, String strategy, int frameBytes) {
        Plan plan() throws IOException {
            Pjs.Builder pjs =
                    Pjs.builder().strategy(PriorityStrategy.named(strategy)).frameBytes(frameBytes);
            rules.forEach(pjs::rule);
            return pjs.build().plan(Files.readAllBytes(file));
        }

        String name() {
            return file.getFileName() + ", " + rules.size() + " rules, " + strategy + ", " + frameBytes;
        }
    }

    @TestFactory
    Stream<DynamicTest> comesBackWholeAndHardlyLarger() throws IOException {
        return cases().stream()
                .map(given -> DynamicTest.dynamicTest(given.name(), () -> {
                    Plan plan = given.plan();
                    int minified = plan.document().size();
                    ByteArrayOutputStream frames = new ByteArrayOutputStream();
                    plan.writeTo(frames);

                    assertThat(Streams.rebuild(plan)).isEqualTo(plan.document().toString());
                    assertThat(new ObjectMapper().readTree(plan.document().toString()))
                            .isEqualTo(new ObjectMapper().readTree(given.file.toFile()));
                    if (given.frameBytes == Plan.DEFAULT_FRAME_BYTES && Files.size(given.file) > 100_000) {
                        assertThat((double) frames.size() / minified)
                                .as(given.name())
                                .isLessThanOrEqualTo(given.rules.isEmpty() ? 1.02 : 1.06);
                        assertThat(plan.footprint() + plan.document().footprint())
                                .isLessThanOrEqualTo(minified * 3L / 2);
                    }
                }));
    }

    @Tag("checker")
    @TestFactory
    Stream<DynamicTest> passesTheOutsideChecker() throws IOException {
        List<String> checker = List.of(
                Needs.program("python3"),
                Needs.outsideData("tools/check-frames").toString());
        return cases().stream()
                .map(given -> DynamicTest.dynamicTest(given.name(), () -> {
                    List<String> command = new ArrayList<>(checker);
                    command.addAll(List.of(
                            given.file.toString(),
                            "--strategy=" + given.strategy,
                            "--frame-bytes=" + given.frameBytes));
                    given.rules.forEach(rule -> command.add("--rule=" + rule));
                    Process process = new ProcessBuilder(command)
                            .redirectErrorStream(true)
                            .start();
                    try (OutputStream frames = process.getOutputStream()) {
                        given.plan().writeTo(frames);
                    }
                    String said = new String(process.getInputStream().readAllBytes(), UTF_8);

                    assertThat(process.waitFor()).as(given.name() + ": " + said).isZero();
                }));
    }

    private static List<Case> cases() throws IOException {
        Path corpus = Needs.outsideData("data/corpus");
        List<Case> cases = new ArrayList<>();
        for (int frameBytes : List.of(1024, Plan.DEFAULT_FRAME_BYTES)) {
            try (Stream<Path> files = Files.list(corpus)) {
                files.filter(file -> file.toString().endsWith(".json"))
                        .sorted()
                        .forEach(file -> cases.add(new Case(file, List.of(), "auto", frameBytes)));
            }
            for (JsonNode scenario : new ObjectMapper()
                    .readTree(Needs.outsideData("data/scenarios.json").toFile())) {
                List<String> rules = scenario.get("rules")
                        .valueStream()
                        .map(JsonNode::asText)
                        .toList();
                for (String strategy : List.of("auto", "flat")) {
                    cases.add(new Case(corpus.resolve(scenario.get("file").asText()), rules, strategy, frameBytes));
                }
            }
        }
        return cases;
    }
}
