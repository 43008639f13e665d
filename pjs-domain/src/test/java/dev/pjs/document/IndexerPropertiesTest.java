package dev.pjs.document;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.testing.RandomJson;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;

@PropertyDefaults(shrinking = ShrinkingMode.OFF)
class IndexerPropertiesTest {
    private static final ObjectMapper STRICT =
            new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    /**
     * Jackson reads characters here, from a strict decoder, so that it takes no mutant with a zero byte for UTF-16. The
     * deliberate differences: it takes empty input for a missing value, and has other limits on lengths and depth.
     */
    static JsonNode jackson(byte[] json) {
        try {
            JsonNode tree = STRICT.readTree(
                    UTF_8.newDecoder().decode(ByteBuffer.wrap(json)).toString());
            return tree.isMissingNode() ? null : tree;
        } catch (IOException refused) {
            return null;
        }
    }

    static byte[] mutant(long seed) {
        RandomJson source = new RandomJson(seed);
        Random random = source.random();
        String document = source.document(true);
        byte[] json = (random.nextBoolean() ? document : source.spaced(document)).getBytes(UTF_8);
        byte[] telling = "{}[],:\"\\ \n\t0123-+.eEutfn/".getBytes(UTF_8);
        for (int changes = random.nextInt(3); changes > 0 && json.length > 0; changes--) {
            int at = random.nextInt(json.length);
            switch (random.nextInt(5)) {
                case 0 -> json[at] = (byte) random.nextInt(256);
                case 1, 2 -> json[at] = telling[random.nextInt(telling.length)];
                case 3 -> json = Arrays.copyOf(json, at);
                default -> {
                    System.arraycopy(json, at + 1, json, at, json.length - at - 1);
                    json = Arrays.copyOf(json, json.length - 1);
                }
            }
        }
        return json;
    }

    /** The minified document, or the error. */
    static String outcome(byte[] json, Scanner scanner) {
        try {
            return scanner.index(json, 0, 512).toString();
        } catch (InvalidJsonException refused) {
            return refused.getMessage();
        }
    }

    @Property(seed = "1", tries = 12_000)
    void acceptsExactlyWhatStrictJacksonAccepts(@ForAll long seed) {
        byte[] json = mutant(seed);
        JsonNode expected = jackson(json);
        String outcome = outcome(json, Scanners.current());

        if (expected == null) {
            assertThat(outcome).containsPattern("^line \\d+, column \\d+: expected .+, found ");
        } else {
            assertThat(jackson(outcome.getBytes(UTF_8))).as(outcome).isEqualTo(expected);
        }
    }

    @Property(seed = "2", tries = 500)
    void dropsWhiteSpaceAndNothingElse(@ForAll long seed) {
        RandomJson source = new RandomJson(seed);
        String json = source.document(true);

        assertThat(Document.of(source.spaced(json))).hasToString(json);
    }

    @Property(seed = "3", tries = 300)
    void nodesSeeWhatJacksonSees(@ForAll long seed) {
        String json = new RandomJson(seed).document(false);

        assertSame(Document.of(json).root(), jackson(json.getBytes(UTF_8)));
    }

    @Property(seed = "4", tries = 40)
    void deepNestingKeepsTheIndexSmallAndLeadsToEveryValue(@ForAll long seed) {
        Random random = new Random(seed);
        List<String> wrappers = List.of("[%s]", "[%s,0]", "[[],%s]", "{\"a\":%s}", "{\"]\":\"[\",\"b\":%s,\"c\":{}}");
        List<String> chosen = wrappers.subList(random.nextInt(3), 3 + random.nextInt(3));
        List<String> towers = new ArrayList<>();
        while (towers.size() < 8) {
            String tower = '"' + "x".repeat(random.nextInt(120)) + '"';
            for (int levels = 300 + random.nextInt(200); levels > 0; levels--) {
                tower = chosen.get(random.nextInt(chosen.size())).formatted(tower);
            }
            towers.add(tower);
        }
        String json = "[" + String.join(",", towers) + "]";

        Document document = Document.of(json);

        assertThat(document.footprint()).isLessThan(json.length() * 8L / 5);
        assertSame(document.root(), jackson(json.getBytes(UTF_8)));
    }

    static void assertSame(Node node, JsonNode expected) {
        assertThat(node.kind().name()).isEqualTo(expected.getNodeType().name());
        assertThat(node.childCount()).isEqualTo(expected.size());
        assertThat(node.hasDuplicateNames()).isFalse();
        if (expected.isTextual()) {
            assertThat(node.text()).isEqualTo(expected.asText());
        }
        List<Node> children = new ArrayList<>();
        node.children().forEach(children::add);
        for (Node child : children) {
            assertThat(children.get(0).seek(child.end()).index()).isEqualTo(child.index());
            assertThat(child.hasName(child.name())).isEqualTo(node.isObject());
            assertSame(child, node.isObject() ? expected.get(child.name()) : expected.get(child.index()));
        }
    }
}
