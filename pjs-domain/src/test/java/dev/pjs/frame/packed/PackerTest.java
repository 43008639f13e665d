package dev.pjs.frame.packed;

import static dev.pjs.testing.Streams.array;
import static dev.pjs.testing.Streams.object;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.pjs.Pjs;
import dev.pjs.document.Document;
import dev.pjs.document.Limits;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Plan;
import dev.pjs.frame.wire.FrameFields;
import dev.pjs.frame.wire.Wire;
import dev.pjs.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class PackerTest {

    static Frame patch(String data) {
        return Frame.parse("{\"type\":\"patch\",\"seq\":1,\"priority\":50,\"path\":\"\",\"data\":" + data + "}");
    }

    /** Checks K1, and returns the packed frame. */
    static String pack(Frame plain) {
        Frame packed = plain.packed();
        FrameFields again = new Unpacker(Limits.DEFAULT).plain(fieldsOf(packed));
        String text = again.get("type").parent().toString();
        if (packed.field("packed").isPresent()) {
            assertThat(packed.size()).isLessThan(plain.size());
            text = text.replaceFirst("\"size\":\\d+,(?=\"data\":)", "");
        }
        assertThat(text).isEqualTo(plain.toString());
        return packed.toString();
    }

    static Stream<Arguments> shapes() {
        return Stream.of(
                arguments(array(500, i -> 1000 + 5 * i), "{'deltas':{'runs':[1,499],'of':[1000,5]}}"),
                arguments(array(90, i -> i < 60 ? "1.50" : "null"), "{'runs':[60,30],'of':[1.50,null]}"),
                arguments(
                        array(6, i -> i % 2 == 0 ? "'waiting for payment'" : "'on its way to you'"),
                        "{'pick':[0,1,0,1,0,1],'of':['waiting for payment','on its way to you']}"),
                arguments(
                        array(4, i -> "'https://example.com/\\ud83e\\udd0" + i + "'"),
                        "{'prefix':'https://example.com/','of':" + array(4, i -> "'\\ud83e\\udd0" + i + "'") + "}"),
                arguments(array(50, i -> "[" + (i + 1) + ",'GET']"), "{'tuples':[{'deltas':1},'GET']}"),
                arguments(
                        array(50, i -> "{'a':" + (i + 1) + (i < 10 ? "" : ",'b':true") + "}"),
                        "{'members':{'a':{'deltas':1},'b':{'has':{'runs':[10,40],'of':[0,1]},'of':true}}}"),
                arguments(
                        object(4, i -> "'" + i + "':{'description':" + i + ",'availability':null}"),
                        "['0','1','2','3'],'of':{'members':{'description':[0,1,2,3],'availability':null}}"));
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void k2_choosesTheFormThatSuitsTheData(String data, String column) {
        assertThat(pack(patch(data.replace('\'', '"')))).contains(column.replace('\'', '"'));
    }

    static Stream<String> extremes() {
        int wide = 60_000;
        Random random = new Random(1);
        return Stream.of(
                array(Packer.MAX_BYTES / 2 - 1, i -> random.nextInt(2)),
                array(Packer.MAX_BYTES / 2, i -> 0),
                array(wide, i -> "{\"n" + i + "\":0}"),
                array(wide, i -> "{\"n" + random.nextInt(8) + "\":0}"),
                object(wide, i -> "\"n" + i + "\":" + (i % 2 == 0 ? "0" : "[]")),
                array(200, i -> "[".repeat(40) + i + "]".repeat(40)),
                array(200, i -> "{\"a\":0,\"next\":".repeat(i % 40) + i + "}".repeat(i % 40)),
                array(9, i -> "[".repeat(9_990) + i + "]".repeat(9_990)),
                array(99, i -> i % 2 == 0 ? "{\"a\":1,\"b\":" + i + "}" : "{\"\\u0061\":2,\"b\":" + i + "}"),
                array(99, i -> i % 2 == 0 ? -4503599627370495L + i : 4503599627370495L - i));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("extremes")
    void k4_staysWithinTheBoundsThatReceiversEnforce(String data) {
        assertThat(pack(patch(data))).startsWith("{\"type\":\"patch\"");
    }

    @Test
    void leavesOtherFramesAndTextAsTheyAre() {
        for (Frame frame : List.of(
                patch('"' + "a".repeat(900) + '"'),
                patch("[1,2]"),
                Frame.parse("{\"type\":\"complete\",\"seq\":2}"),
                Frame.parse("{\"type\":\"patch\",\"seq\":1,\"priority\":1,\"ops\":[]}"))) {
            assertThat(frame.packed()).isSameAs(frame);
        }
    }

    @Test
    void packsTheExampleOfTheProtocolPage() throws IOException {
        List<String> page = Files.readAllLines(Needs.PROJECT.resolve("docs/protocol.md"));
        String packed = page.stream()
                .filter(line -> line.contains("\"packed\":"))
                .findFirst()
                .orElseThrow();

        assertThat(pack(Frame.parse(page.get(page.indexOf(packed) - 1)))).isEqualTo(packed);
    }

    @Test
    void recordsTakeAtMostSixTenthsOfPlainFrames() throws IOException {
        List<String> names = List.of("citm_catalog", "instruments", "random", "apache_builds", "twitter");
        double product = 1;
        for (String name : names) {
            Plan plain = Pjs.of().plan(Files.readAllBytes(Needs.outsideData("data/corpus/" + name + ".json")));
            double plainBytes = 0;
            double packedBytes = 0;
            for (Frame frame : plain) {
                plainBytes += frame.size();
                packedBytes += pack(frame).getBytes(UTF_8).length;
            }
            product *= packedBytes / plainBytes;
        }
        assertThat(Math.pow(product, 1.0 / names.size())).isLessThanOrEqualTo(0.6);
    }

    private static FrameFields fieldsOf(Frame frame) {
        return new FrameFields(Document.of(frame.toByteArray(), Wire.FRAME_LIMITS));
    }
}
