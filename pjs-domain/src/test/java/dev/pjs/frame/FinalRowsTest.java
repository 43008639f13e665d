package dev.pjs.frame;

import static dev.pjs.testing.Streams.array;
import static dev.pjs.testing.Streams.flat;
import static dev.pjs.testing.Streams.lines;
import static dev.pjs.testing.Streams.receive;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.Pjs;
import dev.pjs.document.Document;
import dev.pjs.document.Node;
import dev.pjs.priority.PriorityStrategy;
import dev.pjs.testing.RandomJson;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

/** Rule D5: a container is final in the frame that makes it whole. */
class FinalRowsTest {

    @Property(seed = "71", tries = 300, shrinking = ShrinkingMode.OFF)
    void aContainerIsFinalExactlyFromTheFrameThatMakesItWhole(@ForAll long seed) {
        RandomJson source = new RandomJson(seed);
        Document document = Document.of(source.document(false));
        Pjs.Builder pjs = Pjs.builder()
                .frameBytes(1024)
                .strategy(source.random().nextBoolean() ? PriorityStrategy.flat() : PriorityStrategy.auto())
                .encoding(source.random().nextBoolean() ? Encoding.PLAIN : Encoding.PACKED);
        source.rules().forEach(pjs::rule);
        List<Node> unfinished = new ArrayList<>();
        for (Node node = document.root();
                node != null;
                node = node.hasChildren() ? node.firstChild() : node.following()) {
            if (node.isContainer()) {
                unfinished.add(node);
            }
        }
        Reassembler receiver = new Reassembler();

        for (Frame frame : pjs.build().plan(document)) {
            receiver.accept(frame);
            unfinished.removeIf(container -> {
                String pointer = container.pointer().toString();
                boolean whole = receiver.json(pointer).map(Document::size).orElse(0) == container.size();
                assertThat(receiver.status(pointer))
                        .as("%s after frame %d", pointer, frame.seq())
                        .isEqualTo(whole ? Status.FINAL : Status.LOADING);
                return whole;
            });
        }

        assertThat(unfinished).isEmpty();
    }

    @Test
    void theFirstRowsAreFinalThoughTheRestNeverComes() {
        String json = "{\"orders\":" + array(500, i -> "{\"id\":" + i + "}") + "}";

        Reassembler receiver = receive(lines(flat(json, "$.orders[0:20]=high").maxPatches(1)));

        assertThat(receiver.status("/orders/19")).isEqualTo(Status.FINAL);
        assertThat(receiver.status("/orders/19/note")).isEqualTo(Status.ABSENT);
        assertThat(receiver.status("/orders/20")).isEqualTo(Status.LOADING);
    }

    @Test
    void theBitsOfAMapAreInTheOrderOfJavaScript() {
        String json = "[{\"b\":{\"n\":1},\"7\":{\"n\":1},\"\\u0033\":{\"n\":1,\"x\":1}}]";

        List<String> frames = lines(flat(json, "$..x=low")).subList(0, 2);

        assertThat(frames.get(1)).endsWith("\"pending\":\"Aw\"}");
        assertThat(List.of("/0/b", "/0/7", "/0/3"))
                .map(receive(frames)::status)
                .containsExactly(Status.FINAL, Status.FINAL, Status.LOADING);
    }

    @Test
    void aRowOfAPublisherIsFinalOnceItsLateValuesHaveCome() {
        CompletableFuture<String> price = new CompletableFuture<>();
        Draft waiting = Draft.of("{\"id\":1,\"price\":null}").with("/price", Late.value(price, Draft::of));
        Tap<Draft> rows = new Tap<Draft>().give(List.of(Draft.of("{\"id\":0}"), waiting));
        Reassembler receiver = new Reassembler();

        try (LiveStream stream = Pjs.of().stream(Draft.of("{\"r\":null}").with("/r", Late.rows(rows, row -> row)))) {
            drain(stream, receiver);
            assertThat(List.of("/r/0", "/r/1")).map(receiver::status).containsExactly(Status.FINAL, Status.LOADING);

            price.complete(array(5000, i -> i));
            drain(stream, receiver);
            assertThat(List.of("/r/1", "/r")).map(receiver::status).containsExactly(Status.FINAL, Status.LOADING);
        }
    }

    @Test
    void refusesBitsThatFitNoContainer() {
        String skeleton = "{\"type\":\"skeleton\",\"v\":1,\"seq\":0,\"priority\":255,\"data\":[]}";
        String patch = "{\"type\":\"patch\",\"seq\":1,\"priority\":50,\"path\":\"\",\"data\":[{}],\"pending\":\"%s\"}";

        assertThatThrownBy(() -> receive(List.of(skeleton, patch.formatted("Ag"))))
                .hasMessageContaining("more bits");
        assertThatThrownBy(() -> receive(List.of(skeleton, patch.formatted("?"))))
                .hasMessageContaining("base64");
    }

    private static void drain(LiveStream stream, Reassembler receiver) {
        for (Frame frame = stream.poll(); frame != null; frame = stream.poll()) {
            receiver.accept(frame);
        }
    }
}
