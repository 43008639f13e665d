package dev.pjs.infrastructure.jackson.contract;

import static dev.pjs.priority.JsonPriority.HIGH;
import static dev.pjs.priority.JsonPriority.LOW;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonRootName;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.JsonView;
import dev.pjs.document.Document;
import dev.pjs.frame.Draft;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Late;
import dev.pjs.frame.LiveStream;
import dev.pjs.frame.Status;
import dev.pjs.infrastructure.jackson.contract.Jackson.Option;
import dev.pjs.priority.JsonPriority;
import dev.pjs.priority.Priority;
import dev.pjs.testing.Streams;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SubmissionPublisher;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

@SuppressWarnings("UnusedVariable") // Jackson reads them
abstract class LateValueContract {
    private final Jackson jackson;
    private final SentFrames sent = new SentFrames();
    private final List<String> failures = new ArrayList<>();

    LateValueContract(Jackson jackson) {
        this.jackson = jackson;
    }

    /** Suppliers and publishers run on the test's thread, so what a poll does not give is not ready. */
    private Mapper pjs() {
        return Mapper.of(jackson.pjsMapper()).withExecutor(Runnable::run);
    }

    private LiveStream stream(Object value) {
        return SentFrames.FLAT.stream(pjs().draft(value)).onFailure((at, cause) -> failures.add(at + " " + cause));
    }

    /** Applies what is ready, and returns the document so far. */
    private String read(LiveStream stream) {
        for (Frame frame; (frame = stream.poll()) != null; ) {
            sent.accept(frame);
        }
        return sent.receiver.get("").orElseThrow().toString();
    }

    private static <T> SubmissionPublisher<T> publisher() {
        return new SubmissionPublisher<>(Runnable::run, 16);
    }

    record Item(String note, @JsonPriority(HIGH) int id) {}

    private static final Item ITEM = new Item("n", 1);

    @Test
    void aSlowMemberHoldsBackOnlyItself() {
        record Page(@JsonPriority(LOW) CompletionStage<Item> slow, String title) {}
        CompletableFuture<Item> slow = new CompletableFuture<>();
        LiveStream stream = stream(new Page(slow, "t"));

        assertThat(read(stream)).isEqualTo("{\"title\":\"t\"}");
        slow.complete(ITEM);

        assertThat(read(stream)).isEqualTo("{\"slow\":{\"note\":\"n\",\"id\":1},\"title\":\"t\"}");
        assertThat(sent.receiver.status("")).isEqualTo(Status.FINAL);
        assertThat(sent.priorities()).isEqualTo("/slow/id=80 /slow/note=25");
    }

    @Test
    void lateValuesStandAnywhereAndHoldOthers() {
        record Inner(@JsonPriority(7) Supplier<CompletionStage<Item>> deep) {}
        Supplier<Inner> inner = () -> new Inner(() -> CompletableFuture.completedStage(ITEM));
        Object tree = List.of(completedFuture(null), Map.of("a/b~", inner), new Object[] {completedFuture(2)});

        assertThat(read(stream(tree))).isEqualTo("[null,{\"a/b~\":{\"deep\":{\"note\":\"n\",\"id\":1}}},[2]]");
        assertThat(sent.priorities()).isEqualTo("/1/a~1b~0/deep/id=80 /1/a~1b~0/deep/note=7");
    }

    @Test
    void theRootMayBeLate() {
        assertThat(read(stream(completedFuture(ITEM)))).isEqualTo("{\"note\":\"n\",\"id\":1}");
    }

    @Test
    void aPublisherIsRowsUnlessItsFormatIsAString() {
        record Chat(
                Flow.Publisher<Item> items,
                Flow.Publisher<String> words,
                @JsonFormat(shape = JsonFormat.Shape.STRING) Flow.Publisher<String> text,
                @JsonFormat(shape = JsonFormat.Shape.STRING) Flow.Publisher<Long> ids) {}
        SubmissionPublisher<Item> items = publisher();
        SubmissionPublisher<String> words = publisher();
        SubmissionPublisher<Long> ids = publisher();
        LiveStream stream = stream(new Chat(items, words, words, ids));
        read(stream);

        words.submit("a");
        assertThat(read(stream)).contains("\"words\":[\"a\"],\"text\":\"a\"");
        words.submit("b");
        items.submit(ITEM);
        ids.submit(7L);
        List.of(items, words, ids).forEach(SubmissionPublisher::close);

        assertThat(read(stream))
                .isEqualTo(
                        "{\"items\":[{\"note\":\"n\",\"id\":1}],\"words\":[\"a\",\"b\"],\"text\":\"ab\",\"ids\":[\"7\"]}");
        assertThat(sent.priorities()).isEqualTo("/items/0/id=80");
    }

    @JsonPriority(LOW)
    record Audit(String who) {}

    @Test
    void aSupplierBelowTheMinimumIsNeverCalledBeItByItsOwnAnnotationOrThatOfItsResult() {
        record Page(
                @JsonPriority(LOW) Supplier<String> byMember,
                Supplier<Audit> byType,
                Supplier<List<Audit>> byElements,
                @JsonPriority(HIGH) Supplier<Audit> raised) {}
        List<Object> calls = new ArrayList<>();
        Page page = new Page(
                noting(calls, "text"),
                noting(calls, new Audit("a")),
                noting(calls, List.of()),
                noting(calls, new Audit("b")));

        assertThat(read(stream(page).minPriority(Priority.MEDIUM))).isEqualTo("{\"raised\":{\"who\":\"b\"}}");
        assertThat(calls).containsExactly(new Audit("b"));
    }

    private static <T> Supplier<T> noting(List<Object> calls, T result) {
        return () -> {
            calls.add(result);
            return result;
        };
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
    interface Pet {}

    record Cat(int lives, @JsonView(String.class) String secret) implements Pet {}

    @Test
    void aResultIsWrittenAsIfTheMemberHadItsType() {
        @JsonRootName("home")
        record AtHand(
                List<Pet> pets,
                @JsonFormat(shape = JsonFormat.Shape.STRING) Long id,

                @JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "is")
                List<Object> things,

                Map<String, List<Pet>> byRoom) {}
        @JsonRootName("home")
        record Later(
                Supplier<List<Pet>> pets,
                @JsonFormat(shape = JsonFormat.Shape.STRING) CompletableFuture<Long> id,

                @JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "is")
                Supplier<List<Object>> things,

                Map<String, Supplier<List<Pet>>> byRoom) {}
        List<Pet> pets = List.of(new Cat(9, "s"));
        jackson.enable(Option.WRAP_ROOT);
        Later later = new Later(() -> pets, completedFuture(7L), () -> List.of(ITEM), Map.of("hall", () -> pets));

        jackson.useView(Integer.class);
        String eager = jackson.write(new AtHand(pets, 7L, List.of(ITEM), Map.of("hall", pets)));
        jackson.useRootType(Later.class);

        assertThat(read(pjs().stream(later)))
                .isEqualTo(eager)
                .contains("\"@type\":\"Cat\"", "\"is\":\"Item\"")
                .doesNotContain("secret");
    }

    enum Size implements Supplier<Integer> {
        SMALL;

        @Override
        public Integer get() {
            return 1;
        }
    }

    record Box(int content) implements Supplier<Integer> {
        @Override
        public Integer get() {
            return content;
        }
    }

    static final class Query implements Supplier<Integer> {
        @Override
        public Integer get() {
            return 3;
        }
    }

    @Test
    void aSupplierWithJsonOfItsOwnIsNotLate() {
        assertThat(read(stream(List.of(Size.SMALL, new Box(2), new Query()))))
                .isEqualTo("[\"SMALL\",{\"content\":2},3]");
    }

    @Test
    void aLateAndReadyJsonAreTakenAsTheyAre() {
        record Page(@JsonPriority(HIGH) Late own, Supplier<Document> cached) {}
        Late own = Late.value(completedFuture("{\"a\":1}"), Draft::of).timeout(Duration.ofMinutes(1));

        assertThat(read(stream(new Page(own, () -> Document.of("[1.50]")))))
                .isEqualTo("{\"own\":{\"a\":1},\"cached\":[1.50]}");
        assertThat(sent.priorities()).isEqualTo("/own/a=80");
    }

    @Test
    void aPartThatThrowsOrCannotBeWrittenFailsAlone() {
        record Page(Supplier<Item> throwing, CompletableFuture<Object> unwritable, int fine) {}
        Supplier<Item> throwing = () -> {
            throw new IllegalStateException("no database");
        };

        assertThat(read(stream(new Page(throwing, completedFuture(new Object()), 1))))
                .isEqualTo("{\"fine\":1}");
        assertThat(sent.receiver.status("/throwing")).isEqualTo(Status.FAILED);
        assertThat(sent.receiver.status("/unwritable")).isEqualTo(Status.FAILED);
        assertThat(failures.toString()).contains("no database", "No serializer found");
    }

    @Test
    void aSupplierThatTheExecutorRefusesFailsItsPart() {
        Mapper busy = pjs().withExecutor(task -> {
            throw new RejectedExecutionException("full");
        });

        read(busy.stream(Map.of("a", new Query())).onFailure((at, cause) -> failures.add(cause.getMessage())));

        assertThat(sent.receiver.status("/a")).isEqualTo(Status.FAILED);
        assertThat(failures).containsExactly("full");
    }

    @Test
    void oneCallWaitsForSuppliersThatRunSideBySide() throws IOException {
        CompletableFuture<String> second = new CompletableFuture<>();
        List<Supplier<Object>> both = List.of(second::join, () -> second.complete("b"));
        ByteArrayOutputStream out = new ByteArrayOutputStream();

        Mapper.of(jackson.pjsMapper()).writeTo(both, out);

        assertThat(Streams.receive(out.toString(UTF_8).lines().toList()).document())
                .hasToString("[\"b\",true]");
    }

    @Test
    void whatCannotBeLateIsNamed() {
        record Flat(@JsonUnwrapped Supplier<Item> item) {}

        assertThatThrownBy(() -> pjs().draft(new Flat(() -> ITEM)))
                .hasMessageContainingAll("cannot be @JsonUnwrapped", "Flat[\"item\"]");
        assertThatThrownBy(() -> pjs().plan(Map.of("a", new Query())))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("/a");
    }
}
