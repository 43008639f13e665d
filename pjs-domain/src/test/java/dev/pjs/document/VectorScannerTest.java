package dev.pjs.document;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.pjs.testing.Needs;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * Holds the vector scanner against SWAR. It leaves to the indexer whatever it has doubts of, which would hide a needless doubt,
 * so its own verdicts are checked too. With {@code -Dpjs.vectorBits}, these tests fail if they cannot run at that width.
 */
class VectorScannerTest {
    private static final int ROUNDS = Integer.getInteger("pjs.rounds", 1);
    private static final Scanner SWAR = new SwarScanner();

    /** Long enough for vectors, and with gaps enough for the minifier. */
    private static final String INDENTED = "[" + "\n\t0 ,\r\n".repeat(40);

    private static Scanner vector;
    private static Method indexMinified;

    @BeforeAll
    static void needsTheModule() throws ReflectiveOperationException {
        Integer bits = Integer.getInteger("pjs.vectorBits");
        assumeTrue(
                bits != null || Scanners.vector().isPresent(), "needs JDK 21 and --add-modules jdk.incubator.vector");
        vector = Scanners.vector().orElseThrow();
        assertThat(vector.width()).isEqualTo(bits == null ? vector.width() : bits);
        indexMinified = vector.getClass().getDeclaredMethod("indexMinified", byte[].class, int.class, int.class);
    }

    @Test
    void stopsAtQuotesBackslashesAndControlCharactersInEveryLane() {
        for (int value = 0; value < 128; value++) {
            for (int at = 0; at < 64; at++) {
                byte[] text = new byte[256 + Index.PADDING];
                Arrays.fill(text, 0, 256, (byte) 'x');
                text[128 + at] = (byte) value;
                boolean stops = value < ' ' || value == '"' || value == '\\';

                assertThat(vector.findStops(text, 256).next(at)).isEqualTo(stops ? 128 + at : 256);
            }
        }
    }

    @Test
    void passesExactlyTheUtf8ThatTheJdkDecodesButForLineSeparators() {
        int[] seconds = {'x', 0x80, 0x84, 0x85, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC2};
        int[][] rests = {{}, {0x80}, {0xA7}, {0xA8}, {0xA9}, {0xAA}, {0xBF, 0xBF}, {'x', 0x80}, {0x80, 0x80, 0x80}};
        int[] boundaries = {0, 16, 32, 64, 512, 576};
        Random random = new Random(3);
        for (int first = 0x80; first <= 0xFF; first++) {
            for (int second : seconds) {
                for (int[] rest : rests) {
                    byte[] text = new byte[576 + Index.PADDING];
                    Arrays.fill(text, 0, 576, (byte) 'x');
                    int at = Math.max(0, boundaries[random.nextInt(boundaries.length)] - random.nextInt(5));
                    text[at] = (byte) first;
                    text[at + 1] = (byte) second;
                    for (int i = 0; i < rest.length; i++) {
                        text[at + 2 + i] = (byte) rest[i];
                    }
                    Arrays.fill(text, 576, text.length, (byte) 0);

                    assertThat(vector.findStops(text, 576) != null)
                            .as("%x %x %s at %d", first, second, Arrays.toString(rest), at)
                            .isEqualTo(isPlainUtf8(text));
                }
            }
        }
    }

    @Test
    void agreesOnMutantsOfRandomDocuments() {
        for (long seed = 0; seed < 2000L * ROUNDS; seed++) {
            String mutant = new String(IndexerPropertiesTest.mutant(seed), ISO_8859_1);
            int lead = new Random(seed).nextInt(600);
            agree("[\"" + "x".repeat(256 + lead) + "\"," + mutant + "]");
            agreeIndented(lead, mutant);
        }
    }

    @Test
    void agreesOnShortRunsOfTokensAcrossBlocks() {
        List<String> tokens =
                List.of("{", "}", "[", "]", "[", "]", ",", ",", ":", "\"a\"", "\"a\":", "1", "0", " ", "null");
        List<String> letters =
                List.of("0", "1", "-", ".", "e", "E", "+", " ", " ", "tr", "ue", "fal", "se", "nul", "l");
        List<String> text =
                List.of("\\", "\\", "\"", "n", "u", "00e9", "\t", " ", "\u00c3\u00a9", "\u00c2\u0085", "\0");
        Random random = new Random(7);
        for (int i = 0; i < 12_000 * ROUNDS; i++) {
            StringBuilder run = new StringBuilder();
            for (int count = random.nextInt(6); count >= 0; count--) {
                List<String> pieces = List.of(tokens, letters, text).get(i % 3);
                run.append(pieces.get(random.nextInt(pieces.size())));
            }
            String value = i % 3 == 2 ? "\"" + run + '"' : run.toString();
            agreeIndented(320 - INDENTED.length() - random.nextInt(value.length() + 1), value);
        }
    }

    @Test
    void joinsNoTokenThatAGapDivides() {
        for (String token : List.of("-1234567890.5e+1", "1E-1", "true", "false", "null")) {
            for (int cut = 1; cut < token.length(); cut++) {
                for (int gap : List.of(1, 64, 2100)) {
                    for (int lead = 30; lead < 42; lead++) {
                        agreeIndented(lead, token.substring(0, cut) + " ".repeat(gap) + token.substring(cut));
                    }
                }
            }
        }
    }

    @Test
    void agreesOnRunsThatAreLongerThanABlockOrAPiece() {
        for (int length : List.of(55, 56, 57, 63, 64, 65, 127, 128, 511, 512, 513, 2047, 2048, 4500)) {
            for (String form : List.of("\"%s\"", "{\"%s\":1}", "1%s", "[1,%s2]", "{\"a\"%s:{%<s}}", "\"%s")) {
                for (String piece : List.of("7", " ", "\\", "\u00c3\u00a9")) {
                    String json = form.formatted(piece.repeat(length));
                    agree(json);
                    agree("\u00ef\u00bb\u00bf " + INDENTED + json + "]");
                    agreeIndented(length % 64, json);
                }
            }
        }
        agreeIndented(0, "[ ".repeat(511) + "]".repeat(511));
        agreeIndented(0, "[ ".repeat(512) + "]".repeat(512));
    }

    @Test
    void agreesOnTheConformanceCasesAndTheCorpus() throws IOException {
        for (String folder : List.of("data/conformance/test_parsing", "data/corpus")) {
            try (Stream<Path> files = Files.list(Needs.outsideData(folder))) {
                for (Path file : files.toList()) {
                    String json = Files.readString(file, ISO_8859_1);
                    agree(json.length() < 256 ? INDENTED + json + "]" : json);
                }
            }
        }
    }

    /** Also requires that the minifier takes the text if it is valid, and short enough for the gaps before it. */
    private static void agreeIndented(int lead, String value) {
        String bytes = INDENTED + " ".repeat(lead) + value + "]";
        if (agree(bytes) && bytes.length() < 4096) {
            try {
                assertThat(indexMinified.invoke(vector, bytes.getBytes(ISO_8859_1), 0, 512))
                        .as(value)
                        .isNotNull();
            } catch (ReflectiveOperationException failure) {
                throw new LinkageError(value, failure);
            }
        }
    }

    /** The text is given a byte a character. Returns whether it is valid. */
    private static boolean agree(String bytes) {
        byte[] json = bytes.getBytes(ISO_8859_1);
        Object expected = outcome(SWAR, json);
        Object actual = outcome(vector, json);
        assertThat(actual.toString()).as(bytes).isEqualTo(expected.toString());
        if (!(expected instanceof Document model && actual instanceof Document document)) {
            return false;
        }
        assertThat(document.depth()).isEqualTo(model.depth());
        Node node = document.root();
        for (Node wanted = model.root(); wanted != null; wanted = step(wanted), node = step(node)) {
            if (node.end() != wanted.end() || node.childCount() != wanted.childCount()) {
                throw new AssertionError("the index is wrong at " + wanted.pointer());
            }
        }
        return true;
    }

    private static Object outcome(Scanner scanner, byte[] json) {
        try {
            return scanner.index(json, TextEncoding.byteOrderMark(json), 512);
        } catch (InvalidJsonException | LimitExceededException refused) {
            return refused;
        }
    }

    private static Node step(Node node) {
        return node.hasChildren() ? node.firstChild() : node.following();
    }

    private static boolean isPlainUtf8(byte[] text) {
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(text)).chars().noneMatch(JsonStrings::isLineSeparator);
        } catch (CharacterCodingException malformed) {
            return false;
        }
    }
}
