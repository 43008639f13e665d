package dev.pjs.document;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.pjs.testing.Needs;
import dev.pjs.testing.Streams;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The parsing cases of nst/JSONTestSuite. */
class ConformanceTest {

    private static List<Path> cases(String prefix) throws IOException {
        try (Stream<Path> files = Files.list(Needs.outsideData("data/conformance/test_parsing"))) {
            return files.filter(file -> file.getFileName().toString().startsWith(prefix))
                    .toList();
        }
    }

    private static void roundTrip(Path file) throws IOException {
        Document document = Document.of(Files.readAllBytes(file));
        assertThat(JsonData.parse(Streams.rebuild(Streams.auto(document.toString()))))
                .isEqualTo(JsonData.of(document.root()));
    }

    @Test
    void acceptsAllThatIsJson() throws IOException {
        assertThat(cases("y_"))
                .hasSize(95)
                .allSatisfy(file ->
                        assertThat(catchThrowable(() -> roundTrip(file))).isNull());
    }

    @Test
    void refusesAllThatIsNot() throws IOException {
        assertThat(cases("n_"))
                .hasSize(188)
                .allSatisfy(file -> assertThat(catchThrowable(() -> roundTrip(file)))
                        .isInstanceOfAny(InvalidJsonException.class, LimitExceededException.class)
                        .hasMessageStartingWith("line "));
    }

    @Test
    void acceptsOrRefusesTheRestWithoutACrash() throws IOException {
        assertThat(cases("i_")).isNotEmpty().allMatch(file -> {
            Throwable thrown = catchThrowable(() -> roundTrip(file));
            return thrown == null || thrown instanceof InvalidJsonException;
        });
    }
}
