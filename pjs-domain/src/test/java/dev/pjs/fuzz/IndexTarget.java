package dev.pjs.fuzz;

import static dev.pjs.fuzz.Target.require;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import dev.pjs.Pjs;
import dev.pjs.document.Document;
import dev.pjs.document.InvalidJsonException;
import dev.pjs.document.JsonData;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Limits;
import dev.pjs.document.Node;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Reassembler;
import dev.pjs.priority.PriorityStrategy;
import dev.pjs.testing.RandomJson;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The index accepts exactly what Jackson does and sees the same tokens, and the frames of what it accepts rebuild that. The
 * rules and the strategy follow from the input.
 */
final class IndexTarget implements Target {
    private static final JsonFactory JACKSON = JsonFactory.builder()
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(Limits.DEFAULT.maxDepth())
                    .maxNumberLength(Integer.MAX_VALUE)
                    .build())
            .build();

    @Override
    public void check(byte[] input) {
        // Jackson is given characters, so it has nothing to say of other encodings, nor of a byte order mark.
        boolean comparable = input.length == 0 || input[0] >= 0;
        for (int i = 0; i < Math.min(4, input.length); i++) {
            comparable &= input[i] != 0;
        }
        Document document;
        try {
            document = Document.of(input);
        } catch (InvalidJsonException | LimitExceededException refused) {
            require(!comparable || jacksonTokens(input).isEmpty(), "what Jackson accepts is accepted");
            require(String.valueOf(refused.getMessage()).lines().count() == 1, "the error is one line");
            return;
        }
        List<String> tokens = new ArrayList<>();
        addTokens(document.root(), tokens);
        if (!hasLoneSurrogateInAName(document.root())) {
            require(!comparable || tokens.equals(jacksonTokens(input)), "Jackson sees the same tokens");
            require(tokens.equals(jacksonTokens(document.root().toByteArray())), "the minified text has them too");
        }
        roundTrip(document, new RandomJson(Arrays.hashCode(input)));
    }

    private static void roundTrip(Document document, RandomJson any) {
        Pjs.Builder pjs = Pjs.builder()
                .frameBytes(1024)
                .strategy(any.random().nextBoolean() ? PriorityStrategy.auto() : PriorityStrategy.flat());
        any.rules().forEach(pjs::rule);
        Reassembler receiver = new Reassembler();
        int priority = Integer.MAX_VALUE;
        for (Frame frame : pjs.build().plan(document)) {
            receiver.accept(Frame.parse(frame.toByteArray()));
            require(frame.isLast() || frame.priority().value() <= priority, "priorities never rise");
            priority = frame.priority().value();
        }
        Document rebuilt = receiver.document();
        require(JsonData.of(rebuilt.root()).equals(JsonData.of(document.root())), "the frames rebuild the document");
        require(
                rebuilt.bytes().equals(document.bytes())
                        || document.withoutDuplicateNames().size() < document.size(),
                "only duplicate names change its text");
    }

    /** RFC 8259's grammar allows the escape of one, and Jackson refuses it in a name. */
    private static boolean hasLoneSurrogateInAName(Node root) {
        for (Node node = root; node != null; node = node.hasChildren() ? node.firstChild() : node.following()) {
            if (!UTF_8.newEncoder().canEncode(node.name())) {
                return true;
            }
        }
        return false;
    }

    private static void addTokens(Node node, List<String> tokens) {
        if (node.isMember()) {
            tokens.add('"' + node.name());
        }
        if (!node.isContainer()) {
            tokens.add(node.kind() == Node.Kind.STRING ? '"' + node.text() : node.text());
            return;
        }
        tokens.add(node.isObject() ? "{" : "[");
        int count = 0;
        for (Node child : node.children()) {
            require(child.equals(node.firstChild().seek(child.start())), "seeking finds what walking does");
            addTokens(child, tokens);
            count++;
        }
        require(count == node.childCount(), "the children are counted rightly");
        tokens.add(node.isObject() ? "}" : "]");
    }

    /** Strings decoded, and numbers as they are spelled. Empty unless the input is exactly one value. */
    private static List<String> jacksonTokens(byte[] json) {
        List<String> tokens = new ArrayList<>();
        try (JsonParser parser = JACKSON.createParser(
                UTF_8.newDecoder().decode(ByteBuffer.wrap(json)).toString())) {
            for (JsonToken token; (token = parser.nextToken()) != null; ) {
                boolean isText = token == JsonToken.VALUE_STRING || token == JsonToken.FIELD_NAME;
                tokens.add(isText ? '"' + parser.getText() : parser.getText());
                if (parser.getParsingContext().inRoot()) {
                    return parser.nextToken() == null ? tokens : List.of();
                }
            }
            return List.of();
        } catch (IOException refused) {
            return List.of();
        }
    }

    @Override
    public Stream<String> seeds() {
        Stream<String> edges = Stream.of(
                "\uFEFF[\"\u2028\u0085\"]",
                "[\0001\000]\000",
                "[".repeat(512) + "]".repeat(512),
                "{\"a\\ud83eb\":0}",
                "-0.0e+0",
                "\"\"");
        Stream<String> random = LongStream.range(0, 120)
                .mapToObj(RandomJson::new)
                .map(any -> any.random().nextInt(3) == 0 ? any.spaced(any.document(true)) : any.document(true))
                .filter(json -> json.length() < 3000);
        return Stream.concat(edges, random);
    }
}
