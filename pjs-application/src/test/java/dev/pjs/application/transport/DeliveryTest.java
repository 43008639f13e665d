package dev.pjs.application.transport;

import static dev.pjs.testing.Streams.array;
import static dev.pjs.testing.Streams.auto;
import static dev.pjs.testing.Streams.flat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.application.kit.ScriptedSource;
import dev.pjs.application.request.Problem;
import dev.pjs.application.resource.Pressure;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.JsonData;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Plan;
import dev.pjs.priority.Priority;
import dev.pjs.testing.Streams;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.junit.jupiter.api.Test;

/** The scheduler's policies, on a link and a clock that the test works by hand. */
class DeliveryTest implements Link {
    private static final String ROWS = array(200_000, i -> i);

    private final Queue<Runnable> loop = new ArrayDeque<>();
    private final List<List<String>> batches = new ArrayList<>();
    private List<String> unflushed = new ArrayList<>();
    private boolean writable = true;
    private boolean ended;
    private boolean holdsBatches;
    private long now;
    private Delivery delivery = start(Framing.MESSAGES, Settings.DEFAULTS);

    private Delivery start(Framing framing, Settings settings) {
        return new Delivery(
                streams -> {}, this, framing, loop::add, settings, DeliveryMetrics.NONE, Pressure.NONE, () -> now);
    }

    @Override
    public boolean isWritable() {
        return writable;
    }

    @Override
    public void write(byte[] bytes, int length) {
        unflushed.add(new String(bytes, 0, length, UTF_8));
    }

    @Override
    public void flush() {
        batches.add(unflushed);
        unflushed = new ArrayList<>();
        writable = false;
    }

    @Override
    public boolean flushBatch() {
        if (!holdsBatches) {
            flush();
        }
        return holdsBatches;
    }

    @Override
    public void end() {
        flush();
        ended = true;
    }

    @Test
    void aLinkThatHoldsBatchesBackIsFlushedWhenThePriorityDropsAndWhenTheSourceWaits() {
        holdsBatches = true;
        Plan plan = auto("{\"a\":" + ROWS + ",\"b\":" + ROWS + "}", "$.a=medium", "$.b=low");
        int drop = plan.minPriority(Priority.MEDIUM).lastSeq();
        // One of these waits falls exactly at the end of a batch.
        for (int wait = drop + 1; wait < drop + 20; wait++) {
            batches.clear();
            delivery = start(Framing.MESSAGES, Settings.DEFAULTS);
            delivery.add(new ScriptedSource(plan).holdAfter(wait));
            read(5, Duration.ZERO);

            assertThat(batches).extracting(List::size).containsExactly(1, drop - 1, wait - drop);
            delivery.close();
        }
    }

    /** Lets the reader take so many batches, each in this time. */
    private void read(int count, Duration each) {
        for (int i = 0; i < count; i++) {
            writable = true;
            delivery.demand();
            while (!loop.isEmpty()) {
                loop.remove().run();
            }
            now += each.toNanos();
        }
    }

    private List<String> written() {
        return batches.stream().flatMap(List::stream).toList();
    }

    private List<String> streamsInOrder() {
        return written().stream()
                .map(json -> Frame.parse(json)
                        .field("stream")
                        .map(JsonData::toString)
                        .orElse("none")
                        .replace("\"", ""))
                .toList();
    }

    private int lastBatchBytes() {
        return String.join("", batches.get(batches.size() - 1)).length();
    }

    @Test
    void priority_aLaterCriticalStreamOvertakesBetweenWholeFrames() {
        delivery.add("bulk", FrameSource.of(flat(ROWS, "$=low")));
        read(3, Duration.ofMillis(25));
        int before = written().size();

        delivery.add("alert", FrameSource.of(flat(array(600, i -> i), "$=critical")));
        read(10, Duration.ofMillis(25));

        List<String> after = streamsInOrder().subList(before, before + 7);
        assertThat(after).filteredOn("alert"::equals).hasSize(5);
        assertThat(after).filteredOn("bulk"::equals).hasSize(2);
        assertThat(after.get(6)).isEqualTo("bulk");
    }

    @Test
    void aStreamThatIsAddedBehindAQueuedPumpNeedsNoFurtherDemand() {
        delivery.demand();
        delivery.add(FrameSource.of(flat("[1]")));

        while (!loop.isEmpty()) {
            loop.remove().run();
        }

        assertThat(written()).isNotEmpty();
    }

    @Test
    void priority_noStreamStarvesAndEqualsTakeTurns() {
        delivery.add("a", FrameSource.of(flat(ROWS, "$=critical")));
        delivery.add("b", FrameSource.of(flat(ROWS, "$=critical")));
        delivery.add("low", FrameSource.of(flat(ROWS, "$=0")));

        read(340, Duration.ofMillis(1));

        String order = String.join(" ", streamsInOrder());
        assertThat(order).doesNotContain("a a", "b b").doesNotContainPattern("([ab] ){18}");
        assertThat(streamsInOrder()).filteredOn("low"::equals).hasSizeBetween(18, 24);
    }

    @Test
    void batch_urgentFramesGoAloneAndTheRestTogether() {
        delivery.add(FrameSource.of(flat(ROWS, "$[0:500]=80", "$[500:1200]=79")));

        read(5, Duration.ofMillis(25));

        assertThat(batches.stream()
                        .map(batch -> batch.stream()
                                .map(json -> Frame.parse(json).priority().value())
                                .distinct()
                                .toList()))
                .containsExactly(List.of(255), List.of(80), List.of(80), List.of(79), List.of(50));
        assertThat(batches.stream().map(List::size))
                .startsWith(1, 1, 1, 3)
                .last()
                .isEqualTo(16);
    }

    @Test
    void adaptive_theBatchFollowsTheReaderAndFramesNeverChange() {
        Plan plan = flat(ROWS);
        delivery.add(FrameSource.of(plan));

        read(8, Duration.ofMillis(1));
        assertThat(lastBatchBytes()).isBetween(FlushPolicy.MAX_BATCH_BYTES, FlushPolicy.MAX_BATCH_BYTES + 1200);
        read(3, Duration.ofSeconds(2));
        assertThat(lastBatchBytes()).isBetween(FlushPolicy.MIN_BATCH_BYTES, FlushPolicy.MIN_BATCH_BYTES + 1200);
        read(100, Duration.ofMillis(1));

        assertThat(written()).isEqualTo(Streams.lines(plan));
    }

    @Test
    void pausesResumesAndCancelsOneStream() throws InterruptedException {
        ScriptedSource source = new ScriptedSource(flat(ROWS));
        delivery.add("a", source);
        read(1, Duration.ZERO);

        delivery.pause("a");
        read(3, Duration.ZERO);
        assertThat(written()).hasSize(1);
        delivery.resume("a");
        read(1, Duration.ZERO);
        delivery.cancel("a");
        read(3, Duration.ZERO);

        assertThat(written())
                .last()
                .asString()
                .contains("\"seq\":" + (written().size() - 1) + ",\"code\":\"cancelled\"");
        assertThat(source.awaitClose()).isOne();
        assertThat(ended).isFalse();
    }

    @Test
    void refusesANameInUseAndOneStreamTooMany() throws InterruptedException {
        delivery = start(Framing.MESSAGES, Settings.DEFAULTS.with(Setting.MAX_STREAMS_PER_CONNECTION, "1"));
        ScriptedSource twin = new ScriptedSource(flat("1"));
        delivery.add("a", new ScriptedSource(flat("1")).holdAfter(0));
        delivery.add("a", twin);
        delivery.add("b", FrameSource.of(flat("1")));

        read(3, Duration.ZERO);

        assertThat(streamsInOrder()).containsExactly("none", "b");
        assertThat(written().get(0)).contains("stream_name_in_use");
        assertThat(written().get(1)).contains("the limit is 1 (max_streams_per_connection)");
        assertThat(twin.awaitClose()).isOne();
    }

    @Test
    void givesUpOnAReaderThatProvokesErrorsAndReadsNone() {
        writable = false;
        for (int i = 0; i < 1000; i++) {
            delivery.refuse(null, Problem.badRequest("again"));
        }

        read(1, Duration.ZERO);

        assertThat(ended).isTrue();
    }

    @Test
    void framesServerSentEventsWithIdsAndHeartbeats() {
        delivery = start(Framing.SSE, Settings.DEFAULTS);
        Plan plan = flat("7");
        ScriptedSource source = new ScriptedSource(plan).holdAfter(1);
        delivery.add(source);
        delivery.finish();
        read(2, Duration.ZERO);

        delivery.tick();
        delivery.tick();
        read(1, Duration.ZERO);
        source.release();
        read(1, Duration.ZERO);

        List<String> frames = Streams.lines(plan);
        assertThat(written())
                .containsExactly(
                        "id: " + plan.id() + ":0\ndata: " + frames.get(0) + "\n\n",
                        ":\n\n",
                        "id: " + plan.id() + ":end\ndata: " + frames.get(1) + "\n\n");
        assertThat(ended).isTrue();
    }

    @Test
    void anEventSourceThatWaitsIsNotToldToStopWhenTheServerDoes() {
        delivery = start(Framing.SSE, Settings.DEFAULTS);
        delivery.finish();

        read(1, Duration.ZERO);

        assertThat(written()).singleElement().asString().startsWith("data: ").contains("unavailable");
    }
}
