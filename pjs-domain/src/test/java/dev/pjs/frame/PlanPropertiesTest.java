package dev.pjs.frame;

import static dev.pjs.testing.Streams.lines;
import static dev.pjs.testing.Streams.rebuild;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.Pjs;
import dev.pjs.document.Document;
import dev.pjs.document.JsonData;
import dev.pjs.frame.cut.SentRanges;
import dev.pjs.frame.cut.Skeleton;
import dev.pjs.frame.cut.SmallDocument;
import dev.pjs.priority.Priority;
import dev.pjs.priority.PriorityStrategy;
import dev.pjs.testing.RandomJson;
import dev.pjs.testing.Streams;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;

@PropertyDefaults(shrinking = ShrinkingMode.OFF)
class PlanPropertiesTest {

    @Property(seed = "9", tries = 3000)
    @StatisticsReport(StatisticsReport.StatisticsReportMode.OFF)
    void aSmallDocumentHasTheSkeletonThatThePlannerWouldGiveIt(@ForAll long seed) {
        Document document = Document.of(new RandomJson(seed).document(true));

        byte[] shortcut = SmallDocument.skeletonOf(document);

        Statistics.label("shortcut")
                .collect(shortcut != null)
                .coverage(taken -> taken.check(true).count(count -> count > 30));
        if (shortcut != null) {
            assertThat(shortcut).isEqualTo(new Skeleton(document, 1024, new SentRanges(document), Set.of()).content());
        }
    }

    private record Case(String json, List<String> rules, boolean flat, int frameBytes, Random random) {
        static Case of(long seed, boolean duplicates) {
            RandomJson source = new RandomJson(seed);
            Random random = source.random();
            int frameBytes = 1024 + (random.nextBoolean() ? 0 : random.nextInt(1 << random.nextInt(1, 16)));
            return new Case(source.document(duplicates), source.rules(), random.nextBoolean(), frameBytes, random);
        }

        Plan plan() {
            Pjs.Builder pjs = Pjs.builder().frameBytes(frameBytes);
            rules.forEach(pjs::rule);
            return pjs.strategy(flat ? PriorityStrategy.flat() : PriorityStrategy.auto())
                    .build()
                    .plan(json.getBytes(UTF_8));
        }
    }

    @Property(seed = "1", tries = 1500)
    void anyDocumentWithAnyRulesAndFrameSizeComesBackExactly(@ForAll long seed) {
        Case given = Case.of(seed, false);
        List<String> frames = lines(given.plan());

        ProtocolModel.check(given.json, given.rules, given.flat, given.frameBytes, frames);
        assertThat(Streams.receive(frames).document()).hasToString(given.json);
        assertThat(lines(given.plan())).as("P3").isEqualTo(frames);
    }

    @Property(seed = "2", tries = 400)
    void ofDuplicateNamesTheFirstPositionAndTheLastValueCount(@ForAll long seed) {
        Case given = Case.of(seed, true);
        Plan plan = given.plan();

        ProtocolModel.check(given.json, given.rules, given.flat, given.frameBytes, lines(plan));
        assertThat(ProtocolModel.read(rebuild(plan)))
                .hasToString(ProtocolModel.read(given.json).toString());
    }

    @Property(seed = "3", tries = 400)
    void anyCutAndResumeGivesTheSameFramesOnce(@ForAll long seed) {
        Case given = Case.of(seed, false);
        Plan plan = given.plan();
        Reassembler receiver = new Reassembler();
        List<String> applied = new ArrayList<>();

        for (Plan rest = plan; ; rest = plan.after(receiver.resumePoint().orElseThrow())) {
            Plan cut = switch (given.random.nextInt(3)) {
                case 0 -> rest.maxPatches(given.random.nextInt(4));
                case 1 -> rest.minPriority(new Priority(given.random.nextInt(256)));
                default -> rest;
            };
            for (Frame frame : cut) {
                receiver.accept(Frame.parse(frame.toByteArray()));
                if (!receiver.isPartial()) {
                    applied.add(frame.toString());
                }
                if (given.random.nextInt(6) == 0) {
                    break; // the connection drops
                }
            }
            if (receiver.hasEnded() && !receiver.isPartial()) {
                break;
            }
        }

        assertThat(applied).isEqualTo(lines(plan));
        assertThat(receiver.document()).hasToString(given.json);
    }

    @Property(seed = "4", tries = 200)
    void lookingAtEveryStepChangesNothing(@ForAll long seed) {
        Case given = Case.of(seed, false);
        Reassembler receiver = new Reassembler();

        for (Frame frame : given.plan()) {
            receiver.accept(frame);
            assertThat(receiver.get("")).isPresent();
            assertThat(receiver.status("/a/0")).isNotEqualTo(Status.FAILED);
        }

        assertThat(receiver.get("")).contains(JsonData.parse(given.json));
    }
}
