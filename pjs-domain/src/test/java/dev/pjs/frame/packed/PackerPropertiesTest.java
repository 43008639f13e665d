package dev.pjs.frame.packed;

import static dev.pjs.frame.packed.PackerTest.pack;
import static dev.pjs.frame.packed.PackerTest.patch;
import static dev.pjs.testing.Streams.lines;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.Pjs;
import dev.pjs.frame.Encoding;
import dev.pjs.frame.Plan;
import dev.pjs.frame.Reassembler;
import dev.pjs.testing.RandomJson;
import dev.pjs.testing.RandomTables;
import dev.pjs.testing.Streams;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;

class PackerPropertiesTest {

    @StatisticsReport(onFailureOnly = true)
    @Property(seed = "1", tries = 2000, shrinking = ShrinkingMode.OFF)
    void k1_anyPatchComesBackByteForByteAndIsNeverLonger(@ForAll long seed) {
        RandomJson source = new RandomJson(seed);
        String data =
                source.random().nextInt(4) == 0 ? source.document(true) : new RandomTables(source.random()).document();

        String packed = pack(patch(data));

        for (ColumnForm form : ColumnForm.values()) {
            String sign = form == ColumnForm.OBJECTS ? ",\"names\":" : "{\"" + form.names.get(0) + "\":";
            Statistics.label(form.name())
                    .collect(packed.contains("\"packed\":") && packed.contains(sign))
                    .coverage(used -> used.check(true).count(count -> count > 50));
        }
    }

    @Property(seed = "2", tries = 300, shrinking = ShrinkingMode.OFF)
    void r3_aStreamRebuildsTheSameDocumentAndResumesAtAnyFrame(@ForAll long seed) {
        RandomJson source = new RandomJson(seed);
        Random random = source.random();
        byte[] json = new RandomTables(random).document().getBytes(UTF_8);
        Pjs.Builder pjs = Pjs.builder().frameBytes(1024 << random.nextInt(5));
        source.rules().forEach(pjs::rule);
        Plan plain = pjs.build().plan(json);
        Plan packed = pjs.encoding(Encoding.PACKED).build().plan(json);

        Reassembler receiver = Streams.receive(lines(packed.maxPatches(random.nextInt(packed.lastSeq()))));
        receiver.resumePoint().ifPresent(point -> packed.after(point).forEach(receiver::accept));

        assertThat(receiver.document()).hasToString(Streams.rebuild(plain));
        assertThat(packed.id()).isNotEqualTo(plain.id());
    }
}
