package dev.pjs.frame;

import static dev.pjs.testing.Streams.array;
import static dev.pjs.testing.Streams.lines;
import static dev.pjs.testing.Streams.object;
import static dev.pjs.testing.Streams.rebuild;
import static dev.pjs.testing.Streams.receive;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.Pjs;
import dev.pjs.document.Document;
import dev.pjs.document.Excerpt;
import dev.pjs.document.Node;
import dev.pjs.document.Part;
import dev.pjs.document.PartNotFoundException;
import dev.pjs.priority.Priority;
import dev.pjs.priority.PriorityStrategy;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PartTest {
    private static final Document SHOP =
            Document.of("{\"id\":7,\"orders\":" + array(100, i -> "{\"n\":" + i + ",\"note\":\"x\"}") + "}");

    private final List<String> computed = new ArrayList<>();

    @Test
    void cutsAnyRangeOfAnArrayOrAnObject() {
        Random random = new Random(1);
        IntFunction<String> row = i -> i % 97 == 0 ? array(900, j -> j) : "\"" + "x".repeat(i % 70) + '"';
        IntFunction<String> member = i -> "\"k" + i + "\":" + row.apply(i);
        Document both = Document.of("{\"a\":" + array(3000, row::apply) + ",\"o\":" + object(3000, member) + "}");
        for (int round = 0; round < 300; round++) {
            int from = random.nextInt(3020);
            int to = from + random.nextInt(40);
            int count = Math.max(0, Math.min(to, 3000) - from);
            Excerpt elements = Part.at("/a").rows(from, to).cut(both);

            assertThat(elements.document()).hasToString(array(count, i -> row.apply(from + i)));
            assertThat(elements.total()).hasValue(3000);
            assertThat(cut(Part.at("/o").rows(from, to), both)).isEqualTo(object(count, i -> member.apply(from + i)));
            assertThat(cut(Part.at("/o/k" + from % 3000), both)).isEqualTo(row.apply(from % 3000));
        }
    }

    @Test
    void countsTheFirstPositionAndTheLastValueOfADuplicateName() {
        for (int others : new int[] {1, 50, 500}) {
            String members = object(others, i -> "\"k" + i + "\":0").replaceAll("[{}]", "");
            Document twice = Document.of("{\"a\":1," + members + ",\"\\u0061\":[2],\"z\":3}");

            assertThat(cut(Part.at("/a/0"), twice)).isEqualTo("2");
            assertThat(cut(Part.WHOLE.rows(0, 2), twice)).isEqualTo("{\"a\":[2],\"k0\":0}");
            assertThat(cut(Part.WHOLE.rows(others + 1, 999), twice)).isEqualTo("{\"z\":3}");
            assertThat(Part.WHOLE.rows(0, 0).cut(twice).total()).hasValue(others + 2);
        }
    }

    @Test
    void saysWhatIsWrong() {
        for (String missing : List.of("/nope", "/orders/100", "/orders/01", "/orders/-", "/id/0")) {
            assertThatThrownBy(() -> Part.at(missing).cut(SHOP))
                    .isInstanceOf(PartNotFoundException.class)
                    .hasMessageContaining(missing);
        }
        for (String range : List.of("5", "5:2", "-1:2", "a:b", ":", "")) {
            assertThatThrownBy(() -> Part.WHOLE.rows(range)).hasMessageContaining("expected FROM:TO");
        }
        assertThatThrownBy(() -> Part.at("orders")).hasMessageStartingWith("at: ");
        assertThatThrownBy(() -> Part.at("/id").rows("0:1").cut(SHOP)).hasMessageContaining("neither an array");
    }

    @Test
    void rulesAreWrittenFromTheRootOfTheWhole() {
        Plan plan = pjs(Part.at("/orders").rows(40, 42), "$.orders=low", "$.orders[41].n=high", "$[0]=critical")
                .plan(SHOP);
        List<String> frames = lines(plan);

        assertThat(frames).hasSize(4);
        assertThat(frames.get(0)).endsWith("\"data\":[],\"lengths\":{\"\":2},\"total\":100}");
        assertThat(frames.get(1)).contains("\"priority\":80,\"path\":\"\",\"data\":[{},{\"n\":41}]");
        assertThat(frames.get(2)).contains("\"priority\":25");
        assertThat(frames.get(3)).isEqualTo("{\"type\":\"complete\",\"seq\":3,\"total\":100}");
        assertThat(rebuild(plan)).isEqualTo("[{\"n\":40,\"note\":\"x\"},{\"n\":41,\"note\":\"x\"}]");
    }

    @Test
    void theIdChangesWithTheTotalAndTheVersionDoesNot() {
        Pjs first = pjs(Part.WHOLE.rows(0, 1));
        Plan shorter = first.plan(Document.of("[1,2]"));
        Plan longer = first.plan(Document.of("[1,2,3]"));

        assertThat(shorter.id()).isNotEqualTo(longer.id());
        assertThat(shorter.version()).isEqualTo(longer.version());
    }

    @Test
    void aDraftKeepsItsOwnPriorities() {
        Draft draft = Draft.of(SHOP).ranked((root, marker) -> {
            Node orders = root.member("orders");
            marker.mark(orders, Priority.LOW, "orders");
            marker.mark(root, Priority.CRITICAL, "all");
            marker.mark(orders.childAt(0), orders.childAt(40), Priority.HIGH, "early");
            marker.mark(orders.childAt(90).member("n"), Priority.CRITICAL, "outside");
        });
        Pjs pjs = pjs(Part.at("/orders").rows(40, 42));

        for (List<String> frames : List.of(lines(pjs.plan(draft)), drain(pjs.stream(draft)))) {
            assertThat(frames.get(1)).contains("\"priority\":80,\"path\":\"\",\"data\":[{\"n\":40,");
            assertThat(frames.get(2)).contains("\"priority\":25,\"path\":\"\",\"at\":1");
        }
    }

    @Test
    void aLateValueOutsideThePartIsNeverComputed() {
        CompletableFuture<String> running = new CompletableFuture<>();
        Draft page = Draft.of("{\"a\":null,\"b\":null,\"rows\":[null,{\"x\":null},null]}")
                .with("/a", lazy("a", Draft.of("1")))
                .with("/b", Late.value(running, Draft::of))
                .with("/rows/0", lazy("0", Draft.of("1")))
                .with("/rows/1/x", lazy("x", Draft.of("5")))
                .with("/rows/2", lazy("2", Draft.of("1")));

        List<String> frames = drain(pjs(Part.at("/rows").rows(1, 2)).stream(page));

        assertThat(receive(frames).document()).hasToString("[{\"x\":5}]");
        assertThat(List.of(frames.get(0), frames.get(frames.size() - 1))).allMatch(f -> f.endsWith("\"total\":3}"));
        assertThat(computed).containsExactly("x");
        assertThat(running).isCancelled();
    }

    @Test
    void aPartMayLieInsideLateValues() {
        Draft inner = Draft.of("{\"list\":null,\"other\":null}")
                .with("/list", lazy("list", Draft.of("[0,1,2,3]")))
                .with("/other", lazy("other", Draft.of("1")));
        Draft page = Draft.of("{\"tab\":null}").with("/tab", lazy("tab", inner));

        List<String> frames = drain(pjs(Part.at("/tab/list").rows(2, 9), "$.tab.list[2]=high").stream(page));

        assertThat(frames.get(0)).endsWith("\"total\":4}");
        assertThat(frames.get(1)).contains("\"priority\":80,\"path\":\"\",\"data\":[2]");
        assertThat(receive(frames).document()).hasToString("[2,3]");
        assertThat(computed).containsExactly("tab", "list");
        assertThat(drain(pjs(Part.at("/tab/nope")).stream(page)))
                .singleElement()
                .asString()
                .contains("\"type\":\"error\",\"seq\":0,\"code\":\"not_found\"", "/tab/nope");
    }

    @Test
    void aPublisherIsReadOnlyAsFarAsThePartGoes() {
        Tap<Integer> endless = rows(2000);
        List<String> frames = drain(pjs(Part.at("/r").rows(600, 603), "$.r[600]=high").stream(draftOf(endless)));

        assertThat(frames.get(1)).contains("\"priority\":80,\"path\":\"\",\"data\":[{\"n\":600}]");
        assertThat(receive(frames).document()).hasToString(array(3, i -> "{\"n\":" + (600 + i) + "}"));
        assertThat(endless.cancellations).isOne();
        assertThat(endless.given).isLessThan(2000);
        assertThat(streamed(Part.at("/r/700/n"), rows(2000))).isEqualTo("700");
        assertThat(streamed(Part.at("/r").rows(4, 9), rows(5).complete())).isEqualTo("[{\"n\":4}]");
        assertThat(streamed(Part.at("/r").rows(7, 9), rows(5).complete())).isEqualTo("[]");
        assertThat(streamed(Part.at("/r").rows(0, 0), rows(5))).isEqualTo("[]");
        assertThat(drain(pjs(Part.at("/r/7")).stream(draftOf(rows(5).complete())))
                        .get(0))
                .contains("not_found");
    }

    private static String streamed(Part part, Tap<Integer> rows) {
        Reassembler receiver = receive(drain(pjs(part).stream(draftOf(rows))));
        assertThat(receiver.isPartial()).isFalse();
        return receiver.document().toString();
    }

    private static Tap<Integer> rows(int count) {
        return new Tap<Integer>().give(IntStream.range(0, count).boxed().toList());
    }

    private static Draft draftOf(Tap<Integer> rows) {
        return Draft.of("{\"r\":null}").with("/r", Late.rows(rows, n -> Draft.of("{\"n\":" + n + "}")));
    }

    private Late lazy(String name, Draft result) {
        return Late.lazy(() -> computed.add(name), Runnable::run, added -> result);
    }

    private static List<String> drain(LiveStream stream) {
        List<String> frames = new ArrayList<>();
        for (Frame frame = stream.poll(); frame != null; frame = stream.poll()) {
            frames.add(frame.toString());
        }
        return frames;
    }

    private static String cut(Part part, Document document) {
        return part.cut(document).document().toString();
    }

    private static Pjs pjs(Part part, String... rules) {
        Pjs.Builder builder = Pjs.builder().strategy(PriorityStrategy.flat()).part(part);
        List.of(rules).forEach(builder::rule);
        return builder.build();
    }
}
