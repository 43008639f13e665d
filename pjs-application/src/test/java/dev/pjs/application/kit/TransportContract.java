package dev.pjs.application.kit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.pjs.Pjs;
import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.application.transport.StreamProvider;
import dev.pjs.document.Document;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Plan;
import dev.pjs.frame.Reassembler;
import dev.pjs.priority.Priority;
import dev.pjs.topic.Topic;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** What every transport must do. Extend it and implement {@link #serve}. It needs JUnit 5 and nothing else. */
public abstract class TransportContract {
    private static final String NAME = "doc.json";
    private static final Document DOCUMENT =
            Document.of("{\"id\":9007199254740993,\"text\":\"" + "ž語🧭\u2028\\n".repeat(9000) + "\",\"rows\":["
                    + "{\"n\":19.90,\"s\":\"data: x\"},".repeat(3000) + "null]}");
    private static final Plan PLAN =
            Pjs.of("$.id=critical", "$.rows[0:900]=high").plan(DOCUMENT);

    /** More than the kernel's buffers on both sides of a loopback connection. */
    private static final long MAX_BYTES_IN_FLIGHT = 24 << 20;

    /** Starts a server that streams what the provider opens, by these settings. */
    protected abstract RunningTransport serve(StreamProvider provider, Settings settings) throws IOException;

    /** How long a test waits for what should happen at once. */
    protected Duration patience() {
        return Duration.ofSeconds(60);
    }

    /**
     * Whether the transport goes on after the {@code complete} of a watch. One that uses {@code Delivery} does, and should
     * say so here. Otherwise the tests of watching are skipped.
     */
    protected boolean carriesWatches() {
        return false;
    }

    @Test
    public void roundTrip() {
        withStream(FrameSource.of(PLAN), connection -> {
            Reassembler receiver = new Reassembler();
            readAll(connection).forEach(frame -> receiver.accept(Frame.parse(frame)));

            assertEquals(DOCUMENT.toString(), receiver.document().toString());
        });
    }

    @Test
    public void framesArriveUnchangedAndInOrderAndTheSourceIsClosedOnce() {
        ScriptedSource source = new ScriptedSource(PLAN);
        withStream(source, connection -> {
            assertEquals(textOf(PLAN), readAll(connection));
            assertEquals(1, source.awaitClose());
        });
    }

    @Test
    public void aStreamThatWasCutShortResumes() {
        withServer((name, options) -> FrameSource.of(options.window(PLAN)), transport -> {
            Plan urgent = PLAN.minPriority(Priority.HIGH);
            int last = urgent.lastSeq() - 1;
            try (Connection first = transport.connect(NAME, Map.of("priority", "high"));
                    Connection rest = transport.connect(NAME, Map.of("after", PLAN.id() + ':' + last));
                    Connection stale = transport.connect(NAME, Map.of("after", "older:" + last))) {
                assertEquals(textOf(urgent), readAll(first));
                assertEquals(textOf(PLAN).subList(last + 1, PLAN.lastSeq() + 1), readAll(rest));
                assertEquals(textOf(PLAN), readAll(stale));
            }
        });
    }

    @Test
    public void whatIsReadyIsNotHeldBackForWhatIsNot() {
        ScriptedSource source = new ScriptedSource(PLAN).holdAfter(PLAN.lastSeq() - 1);
        withStream(source, connection -> {
            for (int seq = 0; seq < PLAN.lastSeq() - 1; seq++) {
                assertEquals(seq, next(connection).seq());
            }
            source.release();

            assertEquals(2, readAll(connection).size());
        });
    }

    @Test
    public void aSlowReaderHoldsTheSourceBackAndMissesNothing() {
        Plan large = Pjs.of().plan(Document.of('"' + "0123456789abcdef".repeat(3 << 20) + '"'));
        ScriptedSource source = new ScriptedSource(large);
        withStream(source, connection -> {
            long read = next(connection).size();
            // The one wait on a clock, since nothing is to happen. Too short a wait cannot fail a sound transport.
            assertFalse(source.exhausted().await(300, TimeUnit.MILLISECONDS), "all was pulled while nothing was read");
            for (int seq = 1; seq <= large.lastSeq(); seq++) {
                assertTrue(
                        source.pulledBytes() - read < MAX_BYTES_IN_FLIGHT, "too much was pulled ahead of the reader");
                Frame frame = next(connection);
                assertEquals(seq, frame.seq());
                read += frame.size();
            }
        });
    }

    @Test
    public void cancellingClosesAnIdleSource() {
        ScriptedSource source = new ScriptedSource(PLAN).holdAfter(1);
        withStream(source, connection -> {
            next(connection);
            connection.cancel();

            assertEquals(1, source.awaitClose());
        });
    }

    @Test
    public void disconnectingClosesAnIdleSource() {
        ScriptedSource source = new ScriptedSource(PLAN).holdAfter(1);
        withStream(source, connection -> {
            next(connection);
            connection.close();

            assertEquals(1, source.awaitClose());
        });
    }

    @Test
    public void aFailureMidwayEndsWithAnErrorThatGivesNothingAway() {
        ScriptedSource source = new ScriptedSource(PLAN).failAfter(3);
        withStream(source, connection -> {
            List<String> frames = readAll(connection);

            assertEquals(textOf(PLAN).subList(0, 3), frames.subList(0, frames.size() - 1));
            assertEquals(Frame.Type.ERROR, Frame.parse(frames.get(3)).type());
            assertFalse(frames.get(3).contains("secret"), frames.get(3));
            assertEquals(1, source.awaitClose());
        });
    }

    @Test
    public void aRefusalReachesTheClientWithItsCode() {
        StreamProvider nothing = (name, options) -> {
            throw new Problem(404, "not_found", "there is no " + name);
        };
        withServer(nothing, transport -> {
            try (Connection connection = transport.connect(NAME, Map.of())) {
                assertEquals(
                        List.of(Frame.error(0, "not_found", "there is no " + NAME)
                                .toString()),
                        readAll(connection));
            }
        });
    }

    @Test
    public void aWatchGoesOnAfterCompleteAndEndsWithAnError() {
        assumeTrue(carriesWatches(), "carriesWatches() is false");
        Topic topic = new Topic();
        topic.publish(DOCUMENT);
        withStream(FrameSource.of(topic.watch(Pjs.of())), connection -> {
            Reassembler receiver = new Reassembler();
            readAll(connection).forEach(frame -> receiver.accept(Frame.parse(frame)));
            for (int id = 1; id <= 3; id++) {
                String changed = DOCUMENT.toString().replace("9007199254740993", String.valueOf(id));
                topic.publish(changed);
                List<String> update = readAll(connection);
                update.forEach(frame -> receiver.accept(Frame.parse(frame)));
                assertEquals(Frame.Type.EDIT, Frame.parse(update.get(0)).type());
                assertEquals(changed, receiver.document().toString());
            }
            topic.close("closed", "the market has closed");
            assertEquals(
                    List.of(Frame.error(0, "closed", "the market has closed").toString()), readAll(connection));
        });
    }

    private interface Script<T> {
        void run(T subject) throws IOException, InterruptedException;
    }

    private void withServer(StreamProvider provider, Script<RunningTransport> script) {
        // A server that blocks only learns that its reader has gone when a heartbeat fails.
        Settings settings = Settings.DEFAULTS.with(Setting.PORT, "0").with(Setting.HEARTBEAT, "100ms");
        try (RunningTransport transport = serve(provider, settings)) {
            assertTimeoutPreemptively(patience(), () -> script.run(transport));
        } catch (IOException failure) {
            throw new AssertionError("the server did not start or stop", failure);
        }
    }

    private void withStream(FrameSource source, Script<Connection> script) {
        withServer((name, options) -> source, transport -> {
            try (Connection connection = transport.connect(NAME, Map.of())) {
                script.run(connection);
            }
        });
    }

    private static Frame next(Connection connection) throws IOException, InterruptedException {
        String json = connection.read();
        assertNotNull(json, "the stream stopped without its last frame");
        return Frame.parse(json);
    }

    /** Up to the last frame, without the {@code stream} field that a shared connection adds. */
    private static List<String> readAll(Connection connection) throws IOException, InterruptedException {
        List<String> frames = new ArrayList<>();
        for (Frame frame = null; frame == null || !frame.isLast(); ) {
            frame = next(connection);
            String field = frame.field("stream")
                    .map(name -> ",\"stream\":" + name + '}')
                    .orElse("}");
            frames.add(frame.toString().substring(0, frame.toString().length() - field.length()) + '}');
        }
        return frames;
    }

    private static List<String> textOf(Plan plan) {
        List<String> frames = new ArrayList<>();
        plan.forEach(frame -> frames.add(frame.toString()));
        return frames;
    }
}
