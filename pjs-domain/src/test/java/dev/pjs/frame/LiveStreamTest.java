package dev.pjs.frame;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.Pjs;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Limits;
import dev.pjs.priority.Priority;
import dev.pjs.testing.Needs;
import dev.pjs.testing.Streams;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LiveStreamTest {
    private final CompletableFuture<String> slow = new CompletableFuture<>();
    private final Tap<String> tap = new Tap<>();
    private final Map<String, Throwable> failures = new HashMap<>();

    @Test
    void whatIsReadyGoesAtOnceAndTheLateValueTakesItsPlace() {
        LiveStream stream = stream(Draft.of("{\"a\":1,\"b\":null,\"c\":3}").with("/b", json(slow)), "$=50");

        assertThat(ready(stream))
                .containsExactly(
                        "{'type':'skeleton','v':1,'seq':0,'priority':255,'data':{}}",
                        "{'type':'patch','seq':1,'priority':50,'path':'','data':{'a':1,'c':3}}");
        slow.complete("[2]");
        assertThat(ready(stream))
                .containsExactly(
                        "{'type':'patch','seq':2,'priority':50,'path':'','data':{'b':[2],'c':null},'done':['']}",
                        "{'type':'complete','seq':3}");
    }

    @Test
    void p3_aValueThatBecomesReadyOvertakesLowerPriorities() {
        String bulk = Streams.array(20_000, i -> i);
        Draft draft = Draft.of("{\"bulk\":" + bulk + ",\"total\":null}").with("/total", json(slow));
        LiveStream stream = stream(draft, "$.bulk=low", "$.total=critical");
        stream.poll();
        assertThat(stream.poll().priority()).isEqualTo(Priority.LOW);

        slow.complete("7");

        assertThat(stream.poll().toString()).contains("\"priority\":100", "{\"total\":7}");
        assertThat(stream.poll().priority()).isEqualTo(Priority.LOW);
    }

    @Test
    void rulesAndMarksReachInsideALateValue() {
        Draft inner = Draft.of("{\"a\":1,\"b\":2,\"c\":3}")
                .ranked((root, marker) -> marker.mark(root.member("b"), root.member("c"), new Priority(60), "mine"));
        Draft draft =
                Draft.of("{\"x\":null}").with("/x", Late.value(CompletableFuture.completedFuture(inner), it -> it));

        assertThat(String.join("\n", ready(stream(draft, "$.x.c=90"))))
                .containsSubsequence(
                        "90,'path':'/x','data':{'c':3}",
                        "60,'path':'/x','data':{'b':2",
                        "50,'path':'/x','data':{'a':1");
    }

    @Test
    void rowsAreInTheSkeletonWithoutALengthAndGrowAsTheyCome() {
        LiveStream stream = stream(Draft.of("{\"rows\":null}").with("/rows", Late.rows(tap, Draft::of)));
        assertThat(ready(stream))
                .containsExactly("{'type':'skeleton','v':1,'seq':0,'priority':255,'data':{'rows':[]}}");

        tap.give(List.of("1", "2"));
        assertThat(ready(stream)).singleElement().asString().endsWith("'path':'/rows','data':[1,2]}");
        tap.give(List.of("3")).complete();
        assertThat(ready(stream).get(0)).endsWith("'path':'/rows','at':2,'data':[3],'done':['']}");
    }

    @Test
    void m4_textGrowsAndAPairOfSurrogatesIsNeverCut() {
        LiveStream stream = stream(Draft.of("null").with("", Late.text(tap)));

        tap.give(List.of("go \ud83e"));
        assertThat(ready(stream)).hasSize(2).last().asString().endsWith("'data':'go '}");
        tap.give(List.of("\udded"));
        assertThat(ready(stream).get(0)).endsWith("'data':'🧭'}");
        tap.complete();
        assertThat(ready(stream).get(0)).endsWith("'data':'','done':['']}");
    }

    @Test
    void f4_aFailureNamesItsPathKeepsItsDetailsAndLetsTheRestArrive() {
        Draft draft = Draft.of("{\"a\":{\"b\":null},\"rows\":null}")
                .with("/a/b", json(slow))
                .with("/rows", Late.rows(tap, Draft::of));
        LiveStream stream = stream(draft);
        IllegalStateException secret = new IllegalStateException("password=hunter2");

        slow.completeExceptionally(secret);
        tap.give(List.of("1")).complete();

        assertThat(String.join("\n", ready(stream)))
                .contains(
                        "'code':'part_failed','message':'this part could not be produced','path':'/a/b'", "'data':[1]")
                .doesNotContain("hunter2", "IllegalState")
                .endsWith("'partial':true}");
        assertThat(failures).containsExactly(Map.entry("/a/b", secret));
    }

    @Test
    void f4_whatFollowsAFailedElementArrivesInItsPlace() {
        CompletableFuture<String> later = new CompletableFuture<>();
        LiveStream stream =
                stream(Draft.of("[0,null,2,null]").with("/1", json(slow)).with("/3", json(later)));

        slow.completeExceptionally(new IOException());
        later.complete("3");

        assertThat(ready(stream))
                .containsExactly(
                        "{'type':'skeleton','v':1,'seq':0,'priority':255,'data':[],'lengths':{'':4}}",
                        "{'type':'patch','seq':1,'priority':90,'path':'','data':[0]}",
                        "{'type':'error','seq':2,'code':'part_failed','message':'this part could not be produced','path':'/1'}",
                        "{'type':'patch','seq':3,'priority':90,'path':'','at':1,'data':[null,2]}",
                        "{'type':'patch','seq':4,'priority':50,'path':'','at':3,'data':[3]}",
                        "{'type':'complete','seq':5,'partial':true}");
    }

    @Test
    void d4_ofDuplicateNamesTheLastValueCountsInDraftsAndInLateValues() {
        String twice = "{\"k\":{\"x\":1},\"z\":0,\"k\":{\"y\":2}}";
        String once = "{\"k\":{\"y\":2},\"z\":0}";
        Draft page = Draft.of("{\"a\":1,\"rows\":null,\"a\":null}")
                .with("/a", json(slow))
                .with("/rows", Late.rows(tap, Draft::of));
        slow.complete(twice);
        tap.give(List.of(twice)).complete();

        assertThat(received(stream(Draft.of(twice), "$..y=high"))).isEqualTo(once);
        assertThat(received(stream(page, "$..y=high"))).isEqualTo("{\"a\":" + once + ",\"rows\":[" + once + "]}");
    }

    @Test
    void aRootThatFailsEndsTheStream() {
        slow.completeExceptionally(new IOException());

        assertThat(ready(stream(Draft.of("null").with("", json(slow)))))
                .containsExactly(
                        "{'type':'error','seq':0,'code':'part_failed','message':'this part could not be produced'}");
    }

    @Test
    void aSilentSourceTimesOutAndIsCancelled() throws IOException {
        Draft draft = Draft.of("{\"a\":null,\"b\":null}")
                .with("/a", json(slow).timeout(Duration.ofMillis(1)))
                .with("/b", Late.text(tap.give(List.of("so far"))));

        assertThat(written(stream(draft).timeout(Duration.ofMillis(20))))
                .contains(
                        "so far",
                        "\"part_timed_out\",\"message\":\"this part took too long\",\"path\":\"/a\"",
                        "\"path\":\"/b\"}");
        assertThat(slow).isCancelled();
        assertThat(tap.cancellations).isOne();
    }

    @Test
    void r1_aPartBelowTheMinimumIsNeverComputed() {
        AtomicInteger runs = new AtomicInteger();
        Late lazy = Late.lazy(runs::incrementAndGet, Runnable::run, count -> Draft.of("{\"id\":" + count + "}"));
        Draft draft = Draft.of("{\"a\":null,\"b\":null,\"c\":null,\"d\":null}")
                .with("/a", lazy)
                .with("/b", Late.rows(tap, Draft::of))
                .with("/c", json(slow))
                .with("/d", lazy);

        List<String> lines = ready(stream(draft, "$=low", "$.d.id=high").minPriority(Priority.HIGH));

        assertThat(String.join("\n", lines))
                .contains("'path':'/d','data':{'id':1}")
                .endsWith("'partial':true}");
        assertThat(runs).hasValue(1);
        assertThat(tap.isSubscribed()).isFalse();
        assertThat(slow).isCancelled();
    }

    @Test
    void r1_anEndlessPublisherIsCancelledPastTheLastRowThatIsWanted() {
        tap.give(numbers(100_000));
        LiveStream stream = stream(Draft.of("null").with("", Late.rows(tap, Draft::of)), "$=high", "$[3:]=low");

        assertThat(ready(stream.minPriority(Priority.HIGH)))
                .hasSize(3)
                .element(1)
                .asString()
                .endsWith("'data':[0,1,2]}");
        assertThat(tap.cancellations).isOne();
    }

    @Test
    void r1_theMostPatchesEndTheStreamWithoutWaiting() {
        LiveStream stream =
                stream(Draft.of("{\"a\":1,\"b\":null}").with("/b", json(slow))).maxPatches(1);

        assertThat(ready(stream)).hasSize(3).last().isEqualTo("{'type':'complete','seq':2,'partial':true}");
        assertThat(slow).isCancelled();
    }

    @Test
    void demandFollowsTheReader() {
        tap.give(numbers(100_000)).complete();
        LiveStream stream = stream(Draft.of("null").with("", Late.rows(tap, Draft::of)));

        stream.poll();
        stream.poll();

        assertThat(tap.requested).isBetween(1L, 3 * 256L);
        assertThat(ready(stream)).last().asString().doesNotContain("partial");
        assertThat(tap.given).isEqualTo(100_000);
    }

    @Test
    void rowsThatWaitForValuesOfTheirOwnAreBounded() {
        List<CompletableFuture<String>> inner = new ArrayList<>();
        tap.give(numbers(5000)).complete();
        LiveStream stream = stream(Draft.of("null").with("", Late.rows(tap, id -> {
            inner.add(new CompletableFuture<>());
            return Draft.of("{\"id\":" + id + ",\"x\":null}").with("/x", json(inner.get(inner.size() - 1)));
        })));

        assertThat(ready(stream)).last().asString().contains("'id':300");
        assertThat(inner).hasSizeLessThanOrEqualTo(1024);
        stream.close();
        assertThat(inner).allMatch(CompletableFuture::isCancelled);
    }

    @Test
    void manyLateValuesShareFramesAndFewAreComputedAtOnce() {
        List<Runnable> running = new ArrayList<>();
        Map<JsonPointer, Late> late = new HashMap<>();
        numbers(20_000).forEach(i -> late.put(JsonPointer.of("/" + i), Late.lazy(() -> i, running::add, Draft::of)));
        LiveStream stream =
                stream(Draft.of(Streams.array(20_000, i -> "null")).with(late)).maxSuppliers(64);

        List<String> lines = new ArrayList<>();
        while (lines.isEmpty() || !lines.get(lines.size() - 1).contains("complete")) {
            lines.addAll(ready(stream));
            assertThat(running).hasSizeLessThanOrEqualTo(64);
            running.forEach(Runnable::run);
            running.clear();
        }

        assertThat(lines).hasSizeLessThan(400);
        assertThat(Streams.receive(lines.stream()
                                .map(line -> line.replace('\'', '"'))
                                .toList())
                        .document())
                .hasToString(Streams.array(20_000, i -> i));
    }

    @Test
    void graceHoldsLowerPrioritiesBackUntilTheHigherValueComes() {
        Draft draft = Draft.of("{\"a\":1,\"b\":null,\"c\":3}").with("/b", json(slow));
        LiveStream stream = stream(draft, "$.a=critical", "$.b=high", "$.c=low").grace(Duration.ofHours(1));

        assertThat(ready(stream)).hasSize(2).last().asString().contains("{'a':1}");
        slow.complete("2");
        assertThat(String.join("\n", ready(stream))).containsSubsequence("{'b':2}", "{'c':3}", "complete");
    }

    @Test
    void graceEnds() throws IOException {
        Draft draft = Draft.of("{\"b\":null,\"c\":3}").with("/b", json(slow));
        LiveStream stream = stream(draft, "$.b=high", "$.c=low").grace(Duration.ofMillis(5));

        assertThat(written(stream.maxPatches(1))).contains("{\"c\":3}");
    }

    @Test
    void aReaderThatLeavesInterruptsALazyValue() throws InterruptedException {
        CountDownLatch running = new CountDownLatch(1);
        CountDownLatch interrupted = new CountDownLatch(1);
        Late blocking = Late.lazy(
                () -> {
                    try {
                        running.countDown();
                        new CountDownLatch(1).await();
                    } catch (InterruptedException expected) {
                        interrupted.countDown();
                    }
                    return "0";
                },
                task -> new Thread(task).start(),
                Draft::of);
        LiveStream stream = stream(Draft.of("[null]").with("/0", blocking)).start();
        running.await();

        assertThatThrownBy(() -> stream.writeTo(new OutputStream() {
                    @Override
                    public void write(int b) throws IOException {
                        throw new IOException("gone");
                    }
                }))
                .hasMessage("gone");

        interrupted.await();
        assertThat(failures).isEmpty();
    }

    @Test
    void a9_theNestingLimitCountsThroughLateValues() {
        Pjs pjs = Pjs.builder().limits(Limits.DEFAULT.withMaxDepth(3)).build();
        slow.complete("[[1]]");

        ready(pjs.stream(Draft.of("[[null]]").with("/0/0", json(slow))).onFailure(this::note));

        assertThat(failures.get("/0/0")).isInstanceOf(LimitExceededException.class);
    }

    @Test
    void thePageShowsTheFramesThatAreSent() throws IOException {
        Draft page = Draft.of("{\"title\":\"Sales\",\"total\":null,\"orders\":null}")
                .with("/total", Late.value(slow, Draft::of))
                .with("/orders", Late.rows(tap, Draft::of));
        LiveStream stream = stream(page, "$.total=high");
        List<String> lines = new ArrayList<>(ready(stream));
        tap.give(List.of("{\"id\":1}", "{\"id\":2}"));
        lines.addAll(ready(stream));
        slow.complete("139.90");
        lines.addAll(ready(stream));
        tap.fail(new IOException());
        lines.addAll(ready(stream));

        assertThat(Files.readString(Needs.PROJECT.resolve("docs/late-values.md")))
                .contains(String.join("\n", lines).replace('\'', '"'));
    }

    @Test
    void mistakesAreRefusedAtOnce() {
        Draft draft = Draft.of("{\"a\":1,\"b\":null}").with("/b", json(slow));

        assertThatThrownBy(() -> draft.with("/c/d", json(slow))).hasMessage("there is no value at '/c/d'");
        assertThatThrownBy(() -> draft.with("/a", json(slow))).hasMessageStartingWith("'/a' has a value already");
        assertThatThrownBy(() -> draft.with("/b", json(slow))).hasMessageStartingWith("'/b' has a value already");
        assertThatThrownBy(() -> Pjs.builder().encoding(Encoding.JSON_PATCH).build().stream(draft))
                .hasMessageContaining("expected plain or packed");
        assertThat(slow).isCancelled();
    }

    private LiveStream stream(Draft draft, String... rules) {
        return Pjs.of(rules).stream(draft).onFailure(this::note);
    }

    private void note(JsonPointer path, Throwable failure) {
        failures.put(path.toString(), failure);
    }

    private static Late json(CompletableFuture<String> future) {
        return Late.value(future, Draft::of);
    }

    private static List<String> numbers(int count) {
        return IntStream.range(0, count).mapToObj(String::valueOf).toList();
    }

    /** The frames that can be had now, with single quotes. */
    private static List<String> ready(LiveStream stream) {
        List<String> lines = new ArrayList<>();
        for (Frame frame; (frame = stream.poll()) != null; ) {
            lines.add(frame.toString().replace('"', '\''));
        }
        return lines;
    }

    private static String received(LiveStream stream) {
        Reassembler receiver = new Reassembler();
        for (Frame frame; (frame = stream.poll()) != null; ) {
            receiver.accept(frame);
        }
        return receiver.document().toString();
    }

    private static String written(LiveStream stream) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        stream.writeTo(out);
        return out.toString(StandardCharsets.UTF_8);
    }
}
