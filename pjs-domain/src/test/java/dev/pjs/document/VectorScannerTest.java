package dev.pjs.document;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.pjs.testing.Needs;
import dev.pjs.testing.RandomJson;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * Holds the vector scanner's own verdict against the indexer's. Through {@code Document.of}, a sound text that it refused
 * would go unnoticed, since the indexer would take over.
 */
class VectorScannerTest {
    private static final int ROUNDS = Integer.getInteger("pjs.rounds", 1);
    private static Method indexIfValid;

    @BeforeAll
    static void needsTheModule() throws ReflectiveOperationException {
        assumeTrue(
                Scanners.vector().isPresent(), "needs JDK 21, 512-bit vectors and --add-modules jdk.incubator.vector");
        indexIfValid = Scanners.vector()
                .orElseThrow()
                .getClass()
                .getDeclaredMethod("indexIfSound", byte[].class, int.class, int.class);
    }

    @Test
    void agreesOnMutantsOfRandomDocuments() {
        for (long seed = 0; seed < 6000L * ROUNDS; seed++) {
            agree(" ".repeat(new Random(seed).nextInt(4200))
                    + new String(IndexerPropertiesTest.mutant(seed), ISO_8859_1));
        }
    }

    @Test
    void agreesOnShortRunsOfTokensAcrossEveryKindOfBoundary() {
        List<String> tokens =
                List.of("{", "}", "[", "]", "[", "]", ",", ",", ":", "\"a\"", "\"a\":", "1", "0", " ", "null");
        List<String> letters = List.of("0", "1", "1", "-", ".", "e", "E", "+", " ", "true", "fals", "nul", "l", ",");
        List<String> text = List.of(
                "\\", "\\", "\"", "n", "u", "00e9", "\t", "\u00c3", "\u00a9", "\u00e0", "\u00ed", "\u00a0", "\u0080",
                "\u00f0", "\u00f4", "\u0090", "\u00e8");
        Random random = new Random(7);
        for (int i = 0; i < 30_000 * ROUNDS; i++) {
            StringBuilder run = new StringBuilder();
            for (int count = random.nextInt(8); count >= 0; count--) {
                List<String> pieces = List.of(tokens, letters, text).get(i % 3);
                run.append(pieces.get(random.nextInt(pieces.size())));
            }
            String value = i % 3 == 2 ? "\"" + run + '"' : run.toString();
            String json = List.of("%s", "[%s]", "{\"k\":%s}", "{%s}")
                    .get(random.nextInt(4))
                    .formatted(value);
            agree(" ".repeat(List.of(64, 512, 4096).get(random.nextInt(3)) - random.nextInt(json.length() + 1)) + json);
        }
    }

    @Test
    void agreesOnRunsThatAreLongerThanABlockAVectorOrAChunk() {
        for (int length : List.of(61, 62, 63, 64, 65, 127, 128, 511, 512, 513, 4095, 4096, 9001)) {
            for (int lead : List.of(0, 1, 62, 63, 500)) {
                Stream.of(
                                "\"%s\"",
                                "{\"%s\":1}",
                                "1%s",
                                "1.%s",
                                "1e%s",
                                "0%s",
                                "[1,%s2]",
                                "[1%s2]",
                                "{\"a\"%s:{%<s}}",
                                "[\"%s\"]")
                        .forEach(form -> Stream.of("7", " ", "\\")
                                .forEach(piece -> agree(" ".repeat(lead) + form.formatted(piece.repeat(length)))));
            }
        }
        agree("[".repeat(512) + "]".repeat(512));
        agree("[".repeat(513) + "]".repeat(513));
    }

    @Test
    void agreesOnTheConformanceCasesAndTheCorpus() throws IOException {
        for (String folder : List.of("data/conformance/test_parsing", "data/corpus")) {
            try (Stream<Path> files = Files.list(Needs.outsideData(folder))) {
                for (Path file : files.toList()) {
                    agree(Files.readString(file, ISO_8859_1));
                }
            }
        }
    }

    @Test
    void itsIndexLeadsToEveryValue() {
        for (long seed = 0; seed < 200; seed++) {
            RandomJson source = new RandomJson(seed);
            String json = source.document(false);

            IndexerPropertiesTest.assertSame(
                    byVector(source.spaced(json).getBytes(UTF_8)).root(),
                    IndexerPropertiesTest.jackson(json.getBytes(UTF_8)));
        }
    }

    /** The text is given a byte a character. */
    private static void agree(String bytes) {
        byte[] json = bytes.getBytes(ISO_8859_1);
        Document actual = byVector(json);
        Document expected;
        try {
            expected = new Indexer(json, 0, 512).run();
        } catch (InvalidJsonException | LimitExceededException refused) {
            assertThat(actual)
                    .as(() -> refused.getMessage() + ": " + bytes.strip())
                    .isNull();
            return;
        }
        if (new String(json, UTF_8).chars().anyMatch(JsonStrings::isLineSeparator)) {
            assertThat(actual).isNull();
            return;
        }
        assertThat(actual).as(bytes::strip).isNotNull();
        assertThat(actual.bytes()).isEqualTo(expected.bytes());
        assertThat(actual.depth()).isEqualTo(expected.depth());
        Node node = actual.root();
        for (Node model = expected.root(); model != null; model = step(model), node = step(node)) {
            Node first = node.depth() == 0 ? node : node.parent().firstChild();
            if (node.end() != model.end()
                    || node.childCount() != model.childCount()
                    || first.seek(node.end()).index() != model.index()) {
                throw new AssertionError("the index is wrong at " + model.pointer());
            }
        }
    }

    private static Node step(Node node) {
        return node.hasChildren() ? node.firstChild() : node.following();
    }

    private static Document byVector(byte[] json) {
        try {
            return (Document) indexIfValid.invoke(null, json, 0, 512);
        } catch (ReflectiveOperationException failure) {
            throw new LinkageError(new String(json, UTF_8).strip(), failure);
        }
    }
}
