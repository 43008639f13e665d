package dev.pjs.fuzz;

import static dev.pjs.fuzz.Target.require;

import dev.pjs.document.Document;
import dev.pjs.document.JsonData;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Limits;
import dev.pjs.frame.Frame;
import dev.pjs.frame.FrameReader;
import dev.pjs.frame.ProtocolException;
import dev.pjs.frame.Reassembler;
import dev.pjs.frame.Status;
import dev.pjs.frame.StreamFailedException;
import dev.pjs.testing.RandomJson;
import dev.pjs.testing.Streams;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Any NDJSON is applied or refused by a rule. What is held stays readable and within the limits, its text and its tree
 * agree, and what was called final or absent never changes.
 */
final class ReassemblerTarget implements Target {
    private static final Limits LIMITS =
            Limits.DEFAULT.withMaxDocumentBytes(8192).withMaxDepth(12);
    private static final List<String> PLACES = List.of("", "/a", "/a/0", "/a/1", "/a/0/b", "/b", "/b/a", "/s", "/0");

    @Override
    public void check(byte[] input) {
        Reassembler receiver = new Reassembler(LIMITS);
        FrameReader reader = new FrameReader(new ByteArrayInputStream(input), LIMITS);
        Map<String, Optional<JsonData>> settled = new HashMap<>();
        try {
            for (Frame frame; (frame = reader.read()) != null; ) {
                if (frame.type() == Frame.Type.SKELETON) {
                    settled.clear();
                }
                receiver.accept(frame);
                look(receiver, settled);
                receiver.json("").ifPresent(held -> require(held.depth() <= LIMITS.maxDepth(), "the depth is kept"));
            }
            Document whole = receiver.document();
            require(receiver.isPartial() || receiver.status("") == Status.FINAL, "a whole document is final");
            // Commas are not counted.
            require(whole.size() <= 2 * LIMITS.maxDocumentBytes(), "the size is kept");
        } catch (ProtocolException | LimitExceededException | StreamFailedException refused) {
            look(receiver, settled);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    private static void look(Reassembler receiver, Map<String, Optional<JsonData>> settled) {
        for (String place : PLACES) {
            Optional<JsonData> value = receiver.get(place);
            Status status = receiver.status(place);
            require(value.equals(receiver.json(place).map(json -> JsonData.of(json.root()))), "tree and text agree");
            require(value.equals(settled.getOrDefault(place, value)), "what is settled never changes");
            if (status == Status.FINAL || status == Status.ABSENT) {
                require(value.isPresent() == (status == Status.FINAL), "the status matches the value");
                settled.put(place, value);
            }
            require(status != Status.FAILED || receiver.failure(place).isPresent(), "a failure has a cause");
            if (status == Status.FINAL && value.orElseThrow() instanceof JsonData.JsonArray array) {
                require(receiver.length(place).orElse(-1) == array.elements().size(), "a final array has its length");
            }
        }
    }

    @Override
    public Stream<String> seeds() {
        Stream<String> written = Stream.of("""
                {"type":"skeleton","v":1,"seq":0,"priority":255,"id":"i","data":{"a":[],"b":{}},"lengths":{"/a":2}}
                {"type":"patch","seq":1,"priority":9,"path":"","data":{"a":[{"b":1}],"s":"x","b":null},"open":["/s"]}
                {"type":"patch","seq":2,"priority":8,"path":"/s","data":"y\\n","done":["/s","/a/0"]}
                {"type":"patch","seq":3,"priority":7,"path":"/a","at":1,"size":7,"packed":{"tuples":[[[1,2]]]}}
                {"type":"patch","seq":4,"priority":6,"path":"/b","data":{"a":"z","a":[]},"done":["/b"]}
                {"type":"complete","seq":5}
                """, """
                {"type":"skeleton","v":1,"seq":0,"priority":255,"data":{"a":[]}}

                {"type":"error","seq":1,"path":"/b/a","code":"c","message":"m"}
                {"type":"complete","seq":2,"partial":true}
                {"type":"patch","seq":2,"priority":1,"path":"/a","data":[{"b":"s"},null],"open":["/a/0/b"]}
                {"type":"error","seq":3,"code":"c","message":"m"}
                {"type":"skeleton","v":1,"seq":0,"priority":255,"data":"ab","open":[""]}
                {"type":"patch","seq":1,"priority":1,"path":"","data":"c"}
                """);
        Stream<String> planned = LongStream.range(0, 150)
                .mapToObj(RandomJson::new)
                .map(any -> Streams.flat(any.document(true), any.rules().toArray(String[]::new)))
                .map(plan -> String.join("\n", Streams.lines(plan)))
                .filter(frames -> frames.length() < 1500);
        return Stream.concat(written, planned);
    }
}
