package dev.pjs.frame.packed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.document.Document;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Limits;
import dev.pjs.frame.Frame;
import dev.pjs.frame.ProtocolException;
import dev.pjs.frame.Reassembler;
import dev.pjs.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

class UnpackerTest {
    private static final Frame SKELETON =
            Frame.parse("{\"type\":\"skeleton\",\"v\":1,\"seq\":0,\"priority\":255,\"data\":[]}");

    private static Frame patch(int seq, String fields) {
        return Frame.parse("{\"type\":\"patch\",\"seq\":" + seq + ",\"priority\":1,\"path\":\"\"," + fields + "}");
    }

    private static String receive(String fields) {
        Reassembler receiver = new Reassembler();
        receiver.accept(SKELETON);
        receiver.accept(patch(1, fields));
        return receiver.json("").orElseThrow().toString();
    }

    @Test
    void k2_eachExampleOfTheProtocolPageStandsForWhatThePageSays() throws IOException {
        String page = Files.readString(Needs.PROJECT.resolve("docs/protocol.md"));

        assertThat(Pattern.compile("(?m)\\| `([^`]+)` \\| `([^`]+)` \\|$")
                        .matcher(page)
                        .results())
                .hasSize(ColumnForm.values().length + 2)
                .allSatisfy(example -> {
                    Document data = Document.of("[" + example.group(2) + "]");
                    String packed = "{\"lengths\":" + data.root().childCount() + ",\"of\":" + example.group(1) + "}";
                    assertThat(receive("\"size\":" + data.size() + ",\"packed\":" + packed))
                            .isEqualTo(data.toString());
                });
    }

    @ParameterizedTest
    @CsvFileSource(resources = "/dev/pjs/frame/bad-packed-patches.txt", delimiter = '|', quoteCharacter = '`')
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            F1 | "packed":[[]]
            K1 | "size":3,"packed":[[]]
            K2 | "size":9,"packed":{"lengths":1,"of":{"members":{"a":0,"\\u0061":0}}}
            K3 | "size":3,"packed":{"lengths":1.0,"of":0}
            K3 | "size":3,"packed":{"lengths":1,"of":{"deltas":-0}}
            M1 | "size":2,"packed":{"members":{}}
            """)
    void refusesWhatBreaksARule(String rule, String fields) {
        assertThatThrownBy(() -> receive(fields))
                .hasMessageStartingWith("frame 1: ")
                .isInstanceOfSatisfying(
                        ProtocolException.class,
                        broken -> assertThat(broken.rule()).isEqualTo(rule));
    }

    @Test
    void namesThePlaceOfAFault() {
        assertThatThrownBy(() -> receive("\"size\":9,\"packed\":{\"lengths\":2,\"of\":{\"members\":{\"a\":[1]}}}"))
                .hasMessage("frame 1: \"/packed/of/members/a\" has 1 values, and must have 2 (rule K2)");
    }

    @Test
    void k4_formsMayBeNestedThirtyTwoDeepAndNoDeeper() {
        String data = "[\"" + "x".repeat(30) + "\"]";
        String head = "\"size\":" + data.length() + ",\"packed\":";
        String forms = "{\"pick\":0,\"of\":".repeat(32) + "[" + data + "]" + "}".repeat(32);

        assertThat(receive(head + forms)).isEqualTo(data);
        assertThatThrownBy(() -> receive(head + "{\"pick\":0,\"of\":" + forms + "}"))
                .hasMessageEndingWith("is nested in 32 forms (rule K4)");
    }

    @Test
    void k4_whatPatchesExpandToIsBoundedEvenIfItAddsNothing() {
        Reassembler receiver = new Reassembler(Limits.DEFAULT.withMaxDocumentBytes(1000));
        receiver.accept(SKELETON);
        receiver.accept(patch(1, "\"data\":[{\"a\":0}]"));
        // The one member of the one element, named 100,000 times.
        String nothing = "\"size\":900003,\"packed\":{\"tuples\":[{\"lengths\":100000,\"names\":\"a\",\"of\":null}]}";

        assertThatThrownBy(() -> {
                    for (int seq = 2; seq < 50; seq++) {
                        receiver.accept(patch(seq, nothing));
                    }
                })
                .isInstanceOf(LimitExceededException.class)
                .hasMessageContaining("expand to too many bytes");
    }
}
