package dev.pjs.fuzz;

import static dev.pjs.fuzz.Target.require;

import dev.pjs.Pjs;
import dev.pjs.document.Document;
import dev.pjs.document.InvalidJsonException;
import dev.pjs.document.JsonData;
import dev.pjs.document.LimitExceededException;
import dev.pjs.frame.Encoding;
import dev.pjs.frame.Frame;
import dev.pjs.frame.ProtocolException;
import dev.pjs.frame.Reassembler;
import dev.pjs.priority.PriorityStrategy;
import dev.pjs.testing.RandomTables;
import java.util.Iterator;
import java.util.Optional;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Any JSON, taken as a column, is refused by a rule or expands to its stated size. That JSON, and what it expands to, come
 * back from packed frames exactly, and none of those is longer than the plain one.
 */
final class PackedTarget implements Target {
    private static final Pjs PLAIN =
            Pjs.builder().strategy(PriorityStrategy.flat()).build();
    private static final Pjs PACKED = Pjs.builder()
            .strategy(PriorityStrategy.flat())
            .encoding(Encoding.PACKED)
            .build();
    private static final Frame SKELETON =
            Frame.parse("{\"type\":\"skeleton\",\"v\":1,\"seq\":0,\"priority\":255,\"data\":[]}");
    private static final Pattern TRUE_SIZE = Pattern.compile("expands to (\\d+) bytes");

    @Override
    public void check(byte[] input) {
        Document json;
        try {
            json = Document.of(input);
        } catch (InvalidJsonException | LimitExceededException notJson) {
            return;
        }
        roundTrip(json);
        expand(json, 8192, true).ifPresent(PackedTarget::roundTrip);
    }

    /** A fuzzer would hardly ever guess the size, so it is taken from the first refusal. */
    private static Optional<Document> expand(Document column, int size, boolean isGuess) {
        Reassembler receiver = new Reassembler();
        receiver.accept(SKELETON);
        try {
            receiver.accept(Frame.parse("{\"type\":\"patch\",\"seq\":1,\"priority\":1,\"path\":\"\",\"size\":" + size
                    + ",\"packed\":{\"lengths\":1,\"of\":" + column + "}}"));
        } catch (ProtocolException refused) {
            require(refused.rule().startsWith("K"), "a bad column is refused by a rule on columns");
            Matcher told = TRUE_SIZE.matcher(String.valueOf(refused.getMessage()));
            return isGuess && told.find() && told.group(1).length() < 6
                    ? expand(column, Integer.parseInt(told.group(1)), false)
                    : Optional.empty();
        } catch (LimitExceededException tooDeep) {
            return Optional.empty();
        }
        Document data = receiver.json("").orElseThrow();
        require(data.size() == size, "the data has its stated size");
        return Optional.of(data);
    }

    private static void roundTrip(Document json) {
        Reassembler fromPlain = new Reassembler();
        Reassembler fromPacked = new Reassembler();
        Iterator<Frame> packedFrames = PACKED.plan(json).iterator();
        for (Frame plain : PLAIN.plan(json)) {
            Frame packed = packedFrames.next();
            require(packed.size() <= plain.size(), "a packed frame is never longer");
            fromPlain.accept(plain);
            fromPacked.accept(packed);
        }
        require(fromPacked.document().bytes().equals(fromPlain.document().bytes()), "packing loses nothing");
    }

    @Override
    public Stream<String> seeds() {
        return LongStream.range(0, 400)
                .mapToObj(seed -> new RandomTables(new Random(seed)).document())
                .filter(json -> json.length() < 6000)
                .map(json -> PACKED.plan(Document.of(json)))
                .flatMap(PackedTarget::columnsOf)
                .filter(column -> column.length() < 600);
    }

    private static Stream<String> columnsOf(Iterable<Frame> frames) {
        Stream.Builder<String> columns = Stream.builder();
        frames.forEach(frame -> frame.field("packed").map(JsonData::toString).ifPresent(columns));
        return columns.build();
    }
}
