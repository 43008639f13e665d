package dev.pjs.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.document.JsonData;
import dev.pjs.frame.Frame;
import dev.pjs.testing.Needs;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EmbeddingTest {

    @Test
    void whatIsSentIsReceived() throws IOException {
        String json = "{\"items\":[{\"reviews\":[\"ok\"],\"price\":19.90}],\"id\":7}";
        ByteArrayOutputStream wire = new ByteArrayOutputStream();
        List<JsonData> shown = new ArrayList<>();

        Embedding.send(json.getBytes(UTF_8), wire);

        assertThat(Embedding.receive(
                        wire.toString(UTF_8).lines().map(Frame::parse).toList(), shown::add))
                .isEqualTo(json);
        assertThat(shown).containsExactly(new JsonData.JsonNumber("7"));
    }

    @ParameterizedTest
    @CsvSource({
        "README.md, main, Embedding, 0",
        "docs/embedding.md, main, Embedding, 0",
        "docs/embedding.md, main, Embedding, 1",
        "docs/transports.md, test, JdkHttpTransportTest, 0"
    })
    void theManualQuotesCodeThatRuns(String page, String tree, String source, int block) throws IOException {
        String quoted = Pattern.compile("(?s)```java\n(.*?)```")
                .matcher(Files.readString(Needs.PROJECT.resolve(page)))
                .results()
                .toList()
                .get(block)
                .group(1);

        assertThat(Needs.PROJECT.resolve("pjs-examples/src/" + tree + "/java/dev/pjs/examples/" + source + ".java"))
                .content(UTF_8)
                .containsIgnoringWhitespaces(quoted);
    }
}
