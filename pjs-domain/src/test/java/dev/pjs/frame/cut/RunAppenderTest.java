package dev.pjs.frame.cut;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.document.Document;
import dev.pjs.priority.PriorityStrategy;
import dev.pjs.priority.Ranking;
import dev.pjs.priority.Rule;
import dev.pjs.testing.RandomJson;
import dev.pjs.testing.Streams;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RunAppenderTest {

    @Property(seed = "81", tries = 1000, shrinking = ShrinkingMode.OFF)
    void writesWhatTheCutterWould(@ForAll long seed) {
        RandomJson source = new RandomJson(seed);

        assertSameFrames(source.document(false), source.rules());
    }

    @ParameterizedTest
    @ValueSource(strings = {"$..a=high", "$..b=low", "$..c=high", "$..c[1]=high", "$..c[0].a=low", "$.*.*.*=low"})
    void alsoWhereEveryRowIsSplit(String rule) {
        String rows = Streams.array(300, RunAppenderTest::row);
        String byName = Streams.object(300, i -> "\"" + (i % 50 < 3 ? "" : "k") + (300 - i) + "\":" + row(i));

        assertSameFrames("{\"rows\":" + rows + ",\"byName\":" + byName + "}", List.of(rule));
    }

    private static String row(int i) {
        return "{\"a\":" + i + ",\"b\":{}" + (i % 7 < 4 ? ",\"c\":[{\"a\":1,\"z\":[2]},3]" : "") + ",\"d\":\"[\"}";
    }

    private static void assertSameFrames(String json, List<String> rules) {
        Document document = Document.of(json);
        Ranking ranking = Ranking.of(document, rules.stream().map(Rule::parse).toList(), PriorityStrategy.auto());

        assertThat(frames(new Planner(document, ranking, 1024, false, true)))
                .isEqualTo(frames(new Planner(document, ranking, 1024, false, false)));
    }

    private static List<String> frames(Planner planner) {
        Patches patches = planner.patches();
        List<String> frames = new ArrayList<>();
        for (int seq = 1; seq <= patches.count(); seq++) {
            byte[] frame = new byte[patches.size(seq)];
            patches.copyTo(seq, frame, 0);
            frames.add(new String(frame, UTF_8));
        }
        return frames;
    }
}
