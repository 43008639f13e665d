package dev.pjs.infrastructure.jackson.contract;

import dev.pjs.Pjs;
import dev.pjs.document.Document;
import dev.pjs.document.Node;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Reassembler;
import dev.pjs.priority.PriorityStrategy;
import java.util.Map;
import java.util.TreeMap;

/** What a receiver sees: the priority of the frame that brought each string, number and boolean. */
final class SentFrames {
    static final Pjs FLAT = Pjs.builder().strategy(PriorityStrategy.flat()).build();

    final Reassembler receiver = new Reassembler();
    private final Map<String, Integer> priorities = new TreeMap<>();

    void accept(Frame frame) {
        receiver.accept(frame);
        Node priority = Document.of(frame.toString()).root().member("priority");
        if (priority != null) {
            note(Document.of(receiver.get("").orElseThrow().toString()).root(), Integer.parseInt(priority.text()));
        }
    }

    private void note(Node value, int priority) {
        if (value.isContainer()) {
            value.children().forEach(child -> note(child, priority));
        } else {
            priorities.putIfAbsent(value.pointer().toString(), priority);
        }
    }

    /** As {@code /a=80 /b/0=25}, sorted, without those of 50. */
    String priorities() {
        return String.join(
                " ",
                priorities.entrySet().stream()
                        .filter(entry -> entry.getValue() != 50)
                        .map(String::valueOf)
                        .toList());
    }
}
