package dev.pjs.fuzz;

import static dev.pjs.fuzz.Target.require;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pjs.Pjs;
import dev.pjs.document.Document;
import dev.pjs.document.InvalidJsonException;
import dev.pjs.document.JsonData;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Limits;
import dev.pjs.frame.Frame;
import dev.pjs.frame.ProtocolException;
import dev.pjs.frame.Reassembler;
import dev.pjs.frame.StreamFailedException;
import dev.pjs.testing.RandomChanges;
import dev.pjs.testing.RandomJson;
import dev.pjs.testing.Streams;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The first line is a base. If one line follows, the update to that document must give it. Otherwise the lines are frames:
 * each is applied or refused by a rule, and only a {@code complete} changes what is shown.
 */
final class UpdateTarget implements Target {
    private static final Limits LIMITS =
            Limits.DEFAULT.withMaxDocumentBytes(8192).withMaxDepth(12);
    private static final String VERSION = "V".repeat(22);
    private static final Pjs PJS =
            Pjs.builder().frameBytes(1024).rule("$..a=high").build();

    @Override
    public void check(byte[] input) {
        List<String> lines = new String(input, UTF_8).lines().toList();
        Document base;
        Document next;
        try {
            base = Document.of(lines.isEmpty() ? input : lines.get(0).getBytes(UTF_8), LIMITS);
            next = lines.size() == 2 ? Document.of(lines.get(1).getBytes(UTF_8), LIMITS) : null;
        } catch (InvalidJsonException | LimitExceededException notADocument) {
            return;
        }
        if (next == null) {
            apply(base, lines.subList(1, lines.size()));
            return;
        }
        Reassembler receiver = new Reassembler(base, base.version(), Limits.DEFAULT);
        PJS.update(base, next).forEach(receiver::accept);
        require(
                JsonData.of(receiver.document().root()).equals(JsonData.of(next.root())),
                "the update gives the target");
    }

    private static void apply(Document base, List<String> lines) {
        Reassembler receiver = new Reassembler(base, VERSION, LIMITS);
        for (String line : lines) {
            Optional<JsonData> shown = receiver.get("");
            boolean isHeld = receiver.version().isPresent();
            try {
                Frame frame = Frame.parse(line);
                receiver.accept(frame);
                isHeld &= frame.type() != Frame.Type.COMPLETE;
            } catch (ProtocolException | LimitExceededException | StreamFailedException refused) {
                // It goes on: a later update may start again from the base.
            }
            Optional<Document> held = receiver.json("");
            require(receiver.get("").equals(held.map(json -> JsonData.of(json.root()))), "tree and text agree");
            require(!isHeld || receiver.get("").equals(shown), "the base stays until complete");
            if (receiver.version().isPresent()) {
                require(held.orElseThrow().depth() <= LIMITS.maxDepth(), "the depth is kept");
                // A load does not count commas.
                require(held.orElseThrow().size() <= 2 * LIMITS.maxDocumentBytes(), "the size is kept");
            }
        }
    }

    @Override
    public Stream<String> seeds() {
        String written = """
                {"a":[1,[2],{"b":3},"four"],"s":"x\\ud83ey🧭\\udded","o":{"p":1,"q":2,"p":3}}
                {"type":"edit","seq":0,"base":"VERSION","priority":9,"path":"/a","edit":["splice",[2,0],{"b":["set",[]]},["append","!"],[0,2],-2]}
                {"type":"edit","seq":1,"priority":9,"path":"","edit":{"n":1,"o":["move",{"p":["remove"]}],"s":["splice",1,"z",2,-1,"w"]},"more":true}
                {"type":"edit","seq":2,"priority":1,"path":"/a/3","size":23,"packed":[["splice",["insert",7]]]}
                {"type":"complete","seq":3,"version":"VERSION"}
                {"type":"complete","seq":0,"base":"VERSION","version":"VERSION"}
                {"type":"error","seq":1,"code":"c","message":"m"}
                """.replace("VERSION", VERSION);
        Stream<String> generated = LongStream.range(0, 150)
                .mapToObj(RandomJson::new)
                .flatMap(any -> {
                    String before = any.document(true);
                    String after = new RandomChanges(any).next(before);
                    Document base = Document.of(before);
                    String frames = String.join("\n", Streams.lines(PJS.update(base, Document.of(after))));
                    return Stream.of(
                            before + "\n" + after, before + "\n" + frames.replace(base.version(), VERSION) + "\n\n");
                });
        return Stream.concat(Stream.of(written), generated.filter(seed -> seed.length() < 4000));
    }
}
