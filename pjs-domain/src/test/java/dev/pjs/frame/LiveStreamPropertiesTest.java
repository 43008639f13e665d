package dev.pjs.frame;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.Pjs;
import dev.pjs.document.Document;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Node;
import dev.pjs.priority.Priority;
import dev.pjs.priority.PriorityStrategy;
import dev.pjs.testing.RandomJson;
import dev.pjs.testing.Streams;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;

/** Random documents of which random values come late, in every way, in random order, between random polls. */
@PropertyDefaults(shrinking = ShrinkingMode.OFF, tries = 150)
class LiveStreamPropertiesTest {

    @Property(seed = "51")
    void theStreamKeepsTheProtocolAndEndsWithTheDocument(@ForAll long seed) {
        Run run = new Run(seed, 0);

        ProtocolModel.check(run.json, run.rules, run.flat, run.frameBytes, run.lines(Priority.MIN), true);
    }

    @Property(seed = "52")
    void theReassemblerEndsWithTheDocument(@ForAll long seed) {
        Run run = new Run(seed, 0);

        assertThat(ProtocolModel.read(
                        Streams.receive(run.lines(Priority.MIN)).document().toString()))
                .hasToString(ProtocolModel.read(run.json).toString());
    }

    @Property(seed = "53")
    void aStreamWithFailuresOrAMinimumEndsAndCallsFinalOnlyWhatIsWhole(@ForAll long seed) {
        Run run = new Run(seed, 6);
        Priority least = new Priority(List.of(0, 0, 25, 50, 80).get(run.random.nextInt(5)));

        List<String> lines = run.lines(least);

        if (lines.get(0).contains("\"type\":\"skeleton\"")) {
            var source = ProtocolModel.read(run.json);
            var received = ProtocolModel.read(
                    Streams.receive(lines).json("").orElseThrow().toString());
            for (var frame : lines.stream().map(ProtocolModel::read).toList()) {
                assertThat(frame.path("priority").asInt(255)).isGreaterThanOrEqualTo(least.value());
                frame.path("done")
                        .forEach(path -> assertThat(received.at(path.asText())).isEqualTo(source.at(path.asText())));
            }
            assertThat(lines.get(lines.size() - 1).contains("partial") || received.equals(source))
                    .isTrue();
        }
        assertThat(run.taps).allMatch(tap -> tap.cancellations <= 1);
    }

    @Property(seed = "54")
    void allThatHasNotFailedArrives(@ForAll long seed) {
        Run run = new Run(seed, 6);

        List<String> lines = run.lines(Priority.MIN);

        if (lines.get(0).contains("\"type\":\"skeleton\"")) {
            Set<String> failed = lines.stream()
                    .map(ProtocolModel::read)
                    .filter(frame -> frame.path("type").asText().equals("error"))
                    .map(frame -> frame.path("path").asText())
                    .collect(Collectors.toSet());
            assertThat(failed).isSubsetOf(run.failing);
            var received = ProtocolModel.read(
                    Streams.receive(lines).json("").orElseThrow().toString());
            Node value = Document.of(run.json).root();
            while (value != null) {
                String pointer = value.pointer().toString();
                if (!failed.contains(pointer) && !value.hasChildren()) {
                    assertThat(received.at(pointer)).as(pointer).isEqualTo(ProtocolModel.read(value.toString()));
                }
                value = value.hasChildren() && !failed.contains(pointer) ? value.firstChild() : value.following();
            }
        }
    }

    private static final class Run {
        final Random random;
        final String json;
        final List<String> rules;
        final boolean flat;
        final int frameBytes;
        final List<Tap<?>> taps = new ArrayList<>();
        final Set<String> failing = new HashSet<>();
        private final List<Queue<Runnable>> toHappen = new ArrayList<>();
        private final int lateOneIn;
        private final int failOneIn;

        Run(long seed, int failOneIn) {
            RandomJson source = new RandomJson(seed);
            this.random = source.random();
            this.json = source.document(false);
            this.rules = source.rules();
            this.flat = random.nextBoolean();
            this.frameBytes = random.nextBoolean() ? 1024 : 4096;
            this.lateOneIn = 2 << random.nextInt(5);
            this.failOneIn = failOneIn;
        }

        List<String> lines(Priority least) {
            Pjs.Builder pjs = Pjs.builder().frameBytes(frameBytes);
            rules.forEach(pjs::rule);
            LiveStream stream = pjs.strategy(flat ? PriorityStrategy.flat() : PriorityStrategy.auto()).build().stream(
                            draft(Document.of(json).root()))
                    .minPriority(least)
                    .onFailure((path, failure) -> assertThat(failure).hasMessage("planned"));
            AtomicBoolean awake = new AtomicBoolean(true);
            stream.onReady(() -> awake.set(true));
            List<String> lines = new ArrayList<>();
            int pollOneIn = 1 + random.nextInt(8);
            for (Frame frame = null; frame == null || !frame.isLast(); ) {
                assertThat(awake.get() || !toHappen.isEmpty())
                        .as("the stream hangs after %s", lines)
                        .isTrue();
                if (!toHappen.isEmpty() && (!awake.get() || random.nextInt(pollOneIn + 1) > 0)) {
                    happen();
                    continue;
                }
                awake.set(false);
                frame = stream.poll();
                if (frame != null) {
                    awake.set(true);
                    lines.add(frame.toString());
                }
            }
            return lines;
        }

        private void happen() {
            int which = random.nextInt(toHappen.size());
            Runnable event = toHappen.get(which).remove();
            if (toHappen.get(which).isEmpty()) {
                toHappen.remove(which);
            }
            event.run();
        }

        private Draft draft(Node value) {
            Map<JsonPointer, Late> late = new HashMap<>();
            return Draft.of(write(value, JsonPointer.ROOT, late)).with(late);
        }

        private String write(Node value, JsonPointer place, Map<JsonPointer, Late> late) {
            if (random.nextInt(lateOneIn + 1) == 0) {
                late.put(place, late(value));
                return "null";
            } else if (!value.isContainer()) {
                return value.toString();
            }
            StringJoiner json = value.isArray() ? new StringJoiner(",", "[", "]") : new StringJoiner(",", "{", "}");
            for (Node child : value.children()) {
                JsonPointer inside = child.isMember() ? place.child(child.name()) : place.child(child.index());
                json.add(new String(child.label(), StandardCharsets.UTF_8) + write(child, inside, late));
            }
            return json.toString();
        }

        private Late late(Node value) {
            boolean fails = failOneIn > 0 && random.nextInt(failOneIn) == 0;
            if (fails) {
                failing.add(value.pointer().toString());
            }
            Function<Node, Draft> toJson = node -> {
                if (fails) {
                    throw new IllegalStateException("planned");
                }
                return draft(node);
            };
            if (value.isArray() && random.nextBoolean()) {
                List<Node> rows = new ArrayList<>();
                value.children().forEach(rows::add);
                return Late.rows(tap(rows, fails), this::draft);
            } else if (value.kind() == Node.Kind.STRING && random.nextBoolean()) {
                List<String> pieces = new ArrayList<>();
                String text = value.text();
                for (int from = 0, to; from < text.length(); from = to) {
                    to = Math.min(text.length(), from + random.nextInt(2 + text.length() / 2));
                    pieces.add(text.substring(from, to));
                }
                return Late.text(tap(pieces, fails));
            } else if (random.nextBoolean()) {
                return Late.lazy(() -> value, task -> toHappen.add(new ArrayDeque<>(List.of(task))), toJson);
            }
            CompletableFuture<Node> future = new CompletableFuture<>();
            toHappen.add(new ArrayDeque<>(List.of(() -> future.complete(value))));
            return Late.value(future, toJson);
        }

        private <T> Tap<T> tap(List<T> items, boolean fails) {
            Tap<T> tap = new Tap<>();
            Queue<Runnable> events = new ArrayDeque<>();
            for (int from = 0; from < items.size(); ) {
                List<T> some = items.subList(from, Math.min(items.size(), from + 1 + random.nextInt(20)));
                events.add(() -> tap.give(some));
                from += some.size();
            }
            events.add(fails ? () -> tap.fail(new IllegalStateException("planned")) : tap::complete);
            toHappen.add(events);
            taps.add(tap);
            return tap;
        }
    }
}
