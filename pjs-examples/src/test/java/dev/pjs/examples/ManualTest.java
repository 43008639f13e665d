package dev.pjs.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ManualTest {
    private static final Pattern LINK_OR_CODE = Pattern.compile("(?s)\\]\\(([^)]+\\.java)\\)|```java\n(.*?)```");

    @ParameterizedTest
    @ValueSource(strings = {"examples.md", "objects.md", "routes.md"})
    void eachBlockOfCodeIsInTheSourceThatWasLastLinked(String name) throws IOException {
        Path page = Needs.PROJECT.resolve("docs").resolve(name);
        List<MatchResult> found =
                LINK_OR_CODE.matcher(Files.readString(page)).results().toList();

        assertThat(found).anyMatch(match -> match.group(2) != null);
        Path source = null;
        for (MatchResult match : found) {
            if (match.group(1) != null) {
                source = page.resolveSibling(match.group(1));
                assertThat(source).exists();
            } else {
                assertThat(source).content(UTF_8).containsIgnoringWhitespaces(match.group(2));
            }
        }
    }
}
