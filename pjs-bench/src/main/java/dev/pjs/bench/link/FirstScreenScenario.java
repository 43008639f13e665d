package dev.pjs.bench.link;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.Pjs;
import dev.pjs.bench.Workload;
import dev.pjs.document.Document;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Reassembler;
import dev.pjs.frame.Status;
import dev.pjs.priority.Priority;
import dev.pjs.priority.PriorityStrategy;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** A document and its first screen: the strings, numbers and literals that its rules make {@code high} or higher. */
final class FirstScreenScenario {
    static final ObjectMapper JACKSON = new ObjectMapper();

    final Workload workload;
    private final JsonNode expected;
    private final List<String> firstScreen = new ArrayList<>();
    private final long firstScreenEnd;

    FirstScreenScenario(Workload workload) throws IOException {
        this.workload = workload;
        expected = JACKSON.readTree(workload.json);
        Document document = Document.of(workload.json);
        JsonNode urgent = highPriorityPartOf(document);
        long end = 0;
        try (JsonParser parser = JACKSON.createParser(document.root().toByteArray())) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token.isScalarValue()
                        && urgent.at(parser.getParsingContext().pathAsPointer()).isValueNode()) {
                    firstScreen.add(parser.getParsingContext().pathAsPointer().toString());
                    parser.finishToken();
                    end = parser.currentLocation().getByteOffset();
                }
            }
        }
        if (firstScreen.isEmpty()) {
            throw new IOException(workload.name + " has no first screen: no rule makes a value high or critical");
        }
        firstScreenEnd = end;
    }

    /** How many bytes of the minified document hold all of the first screen. */
    long firstScreenEnd() {
        return firstScreenEnd;
    }

    /** The index of the frame after which every value of the first screen is final. Throws if one is wrong then. */
    int frameOfFirstScreen(List<Frame> frames) throws IOException {
        Reassembler receiver = new Reassembler();
        int applied = 0;
        for (String pointer : firstScreen) {
            while (receiver.status(pointer) != Status.FINAL && applied < frames.size()) {
                receiver.accept(frames.get(applied++));
            }
            String value = receiver.json(pointer).map(Document::toString).orElse("");
            if (!JACKSON.readTree(value).equals(expected.at(pointer))) {
                throw new IOException(workload.name + " arrived with a wrong value at " + pointer);
            }
        }
        return applied - 1;
    }

    /** Throws unless this is the document. */
    void check(JsonNode received) throws IOException {
        if (!received.equals(expected)) {
            throw new IOException(workload.name + " did not arrive as it was sent");
        }
    }

    /** With the flat strategy, so that the rules alone decide. */
    private JsonNode highPriorityPartOf(Document document) throws IOException {
        Reassembler receiver = new Reassembler();
        Pjs.builder()
                .rules(workload.rules)
                .strategy(PriorityStrategy.flat())
                .build()
                .plan(document)
                .minPriority(Priority.HIGH)
                .forEach(receiver::accept);
        return JACKSON.readTree(receiver.document().toString());
    }
}
