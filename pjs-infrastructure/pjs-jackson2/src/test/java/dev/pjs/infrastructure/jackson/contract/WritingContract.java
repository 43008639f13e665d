package dev.pjs.infrastructure.jackson.contract;

import static dev.pjs.priority.JsonPriority.HIGH;
import static dev.pjs.priority.JsonPriority.LOW;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonRawValue;
import dev.pjs.Pjs;
import dev.pjs.application.request.Problem;
import dev.pjs.document.Document;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Limits;
import dev.pjs.frame.Plan;
import dev.pjs.frame.ResumePoint;
import dev.pjs.priority.JsonPriority;
import dev.pjs.priority.Priority;
import dev.pjs.testing.Streams;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@SuppressWarnings("UnusedVariable") // Jackson reads them
abstract class WritingContract {
    private final Jackson jackson;
    private final Mapper pjs;

    WritingContract(Jackson jackson) {
        this.jackson = jackson;
        this.pjs = Mapper.of(jackson.pjsMapper());
    }

    record Order(
            @JsonPriority(LOW) String title,
            @JsonPriority(HIGH) List<Integer> log,
            int total) {}

    private static final Order ORDER = new Order("t", List.of(1, 2), 3);

    @Test
    void oneCallWritesAPlanThatCanBeResumed() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();

        pjs.writeTo(ORDER, out);

        List<String> lines = out.toString(UTF_8).lines().toList();
        Plan again = Mapper.of(jackson.pjsMapper()).plan(ORDER);
        assertThat(Streams.receive(lines).document()).hasToString(jackson.write(ORDER));
        assertThat(lines.get(0)).contains(again.id());
        assertThat(Streams.lines(again.after(ResumePoint.parse(again.id() + ":1"))))
                .isEqualTo(lines.subList(2, lines.size()));
    }

    @Test
    void rulesWinOverAnnotationsAndTheStrategyRanksTheRest() {
        SentFrames sent = new SentFrames();

        Pjs.of("$.log[1]=5").plan(pjs.draft(ORDER)).forEach(sent::accept);

        assertThat(sent.priorities()).isEqualTo("/log/0=80 /log/1=5 /title=25 /total=90");
    }

    @Test
    void theStrategyDoesNotShowThroughAnAnnotation() {
        record Report(@JsonPriority(HIGH) Map<String, Object> part) {}
        Plan plan = pjs.plan(new Report(Map.of("id", 1, "debug", "text ".repeat(4000))));

        assertThat(Streams.lines(plan.minPriority(new Priority(81)))).hasSize(2);
        assertThat(Streams.rebuild(plan.minPriority(Priority.HIGH))).isEqualTo(Streams.rebuild(plan));
    }

    @Test
    void plainJsonIsWrittenAndRead() {
        record Declaration(List<Order> orders) {}
        Type orders = Declaration.class.getRecordComponents()[0].getGenericType();

        assertThat(pjs.toJson(ORDER)).asString(UTF_8).isEqualTo(jackson.write(ORDER));
        assertThat(pjs.fromJson(pjs.toJson(List.of(ORDER)), orders)).isEqualTo(List.of(ORDER));
        assertThatThrownBy(() -> pjs.fromJson("7".getBytes(UTF_8), orders))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("cannot read the JSON as java.util.List");
        assertThatThrownBy(() -> pjs.toJson(List.of(new CompletableFuture<>())))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("a late value");
    }

    @Test
    void aBodyThatDoesNotFitIsABadRequestThatNamesThePlace() {
        assertThat(pjs.read(Document.of(jackson.write(ORDER)), Order.class)).isEqualTo(ORDER);
        assertThatThrownBy(() -> pjs.read(Document.of("{\"log\":[1,{}]}"), Order.class))
                .isInstanceOfSatisfying(
                        Problem.class, problem -> assertThat(problem.toJson()).contains("400", "'/log/1'"));
    }

    @Test
    void whatCannotBeStreamedIsNamed() {
        record TooHigh(@JsonPriority(256) int a) {}
        record Raw(@JsonRawValue String a) {}
        record Holder(Object inner) {}

        assertThatThrownBy(() -> pjs.plan(new TooHigh(1)))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll("TooHigh#a", "256 (expected 0 to 255)");
        assertThatThrownBy(() -> pjs.plan(new Raw("{")))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("cannot write the object as JSON");
        assertThatThrownBy(() -> pjs.plan(new Holder(new Object()))).hasMessageContaining("Holder[\"inner\"]");
    }

    @Test
    void writingStopsAtTheLimit() {
        record Endless(Iterable<Order> orders) {}
        Endless endless = new Endless(() -> Stream.generate(() -> ORDER).iterator());

        assertThatThrownBy(() -> pjs.draft(endless, Limits.DEFAULT.withMaxDocumentBytes(100_000)))
                .isInstanceOf(LimitExceededException.class)
                .hasMessageContaining("max_document_bytes");
    }

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Mixed(
            Object a,
            @JsonPriority(HIGH) Object b,
            @JsonPriority(HIGH) Object c,
            @JsonPriority(7) Object d) {}

    @JsonPriority(LOW)
    record Low(Object a) {}

    @Test
    void inRandomTreesEachValueHasThePriorityOfItsNearestAnnotation() {
        Random random = new Random(5);
        for (int round = 0; round < 300; round++) {
            Map<String, Integer> expected = new TreeMap<>();
            Object tree = List.of(grow(random, "/0", 50, false, expected));
            SentFrames sent = new SentFrames();

            SentFrames.FLAT.plan(pjs.draft(tree)).forEach(sent::accept);

            assertThat(sent.receiver.document()).hasToString(jackson.write(tree));
            assertThat(sent.priorities())
                    .as(jackson.write(tree))
                    .isEqualTo(expected.entrySet().stream()
                            .filter(entry -> entry.getValue() != 50)
                            .map(String::valueOf)
                            .collect(Collectors.joining(" ")));
        }
    }

    /** No scalar is an element, since one may travel early for the sake of a later one (P2). */
    private static Object grow(Random random, String at, int priority, boolean byMember, Map<String, Integer> leaves) {
        boolean isElement = Character.isDigit(at.charAt(at.length() - 1));
        int kind = at.length() > 10 ? (isElement ? 1 : 0) : random.nextInt(isElement ? 1 : 0, 6);
        if (kind == 0) {
            leaves.put(at, priority);
            return 1;
        } else if (kind == 1) {
            return new Low(grow(random, at + "/a", byMember ? priority : LOW, false, leaves));
        } else if (kind == 2) {
            List<Object> list = new ArrayList<>();
            for (int i = 0, count = random.nextInt(4); i < count; i++) {
                list.add(grow(random, at + '/' + i, priority, byMember, leaves));
            }
            return list;
        }
        return new Mixed(
                random.nextBoolean() ? null : grow(random, at + "/a", priority, false, leaves),
                random.nextBoolean() ? null : grow(random, at + "/b", HIGH, true, leaves),
                random.nextBoolean() ? null : grow(random, at + "/c", HIGH, true, leaves),
                random.nextBoolean() ? null : grow(random, at + "/d", 7, true, leaves));
    }
}
