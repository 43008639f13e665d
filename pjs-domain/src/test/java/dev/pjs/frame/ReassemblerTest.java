package dev.pjs.frame;

import static dev.pjs.testing.Streams.receive;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.document.JsonData;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Limits;
import dev.pjs.testing.Streams;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReassemblerTest {
    private static final String SKELETON =
            "{'type':'skeleton','v':1,'seq':0,'priority':255,'id':'i','data':{'a':[],'o':{},'e':{}},'lengths':{'/a':2},'done':['/e']}";
    private static final String PATCH =
            "{'type':'patch','seq':1,'priority':50,'path':'','data':{'a':[{'k':1}],'n':1,'s':'ab','t':'c','o':null},'open':['/s']}";

    private final Reassembler receiver = receive(List.of(json(SKELETON), json(PATCH)));

    private static String json(String singleQuoted) {
        return singleQuoted.replace('\'', '"');
    }

    private void accept(String frame) {
        receiver.accept(Frame.parse(json(frame)));
    }

    @Test
    void findsAnyPlaceAfterAnyOther() {
        String whole = json("{'a':{'':{'':1},'b':[2,[3]],'bc':4},'ab':{'b':5}}");
        Reassembler held = receive(Streams.lines(Streams.flat(whole)));
        List<String> places =
                List.of("", "/", "/a", "/ab", "/a/", "/a//", "/a/b", "/a/bc", "/a/b/1/0", "/a/b/10", "/ab/b", "/abc/b");

        for (String first : places) {
            for (String second : places) {
                assertThat(List.of(held.get(first), held.get(second)))
                        .containsExactly(
                                JsonData.parse(whole).at(first),
                                JsonData.parse(whole).at(second));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "'',LOADING", "/n,FINAL", "/t,FINAL", "/s,LOADING", "/e,FINAL", "/e/x,ABSENT", "/o/x,LOADING", "/other,LOADING",
        "/a/0,LOADING", "/a/0/k,FINAL", "/a/1/k,LOADING", "/a/2,ABSENT", "/a/x,ABSENT", "/a/00,ABSENT", "/n/x,ABSENT",
                "/s/x,ABSENT"
    })
    void d1_d2_knowsWhatIsFinalLoadingAndAbsent(String pointer, Status status) {
        assertThat(receiver.status(pointer)).isEqualTo(status);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            F1 | [1]
            F1 | {'type':'patch',
            F1 | {'type':'other','seq':2}
            F1 | {'type':'patch','seq':2,'priority':256,'path':'','data':{}}
            F1 | {'type':'patch','seq':2,'priority':1,'path':'a','data':{}}
            F1 | {'type':'patch','seq':2,'priority':1,'path':''}
            F1 | {'type':'patch','seq':2,'priority':1,'path':'/a','at':-1,'data':[]}
            F1 | {'type':'complete','seq':2,'partial':1}
            F2 | {'type':'patch','seq':3,'priority':1,'path':'','data':{}}
            F2 | {'type':'patch','seq':1,'priority':1,'path':'','data':{}}
            F2 | {'type':'skeleton','v':1,'seq':2,'priority':255,'data':{}}
            F6 | {'type':'skeleton','v':2,'seq':0,'priority':255,'data':{}}
            F6 | {'type':'skeleton','v':1,'seq':0,'priority':255,'data':{'a':0}}
            F6 | {'type':'skeleton','v':1,'seq':0,'priority':255,'data':[[]]}
            F6 | {'type':'patch','seq':2,'priority':1,'path':'/a','at':1,'data':[1,2]}
            F6 | {'type':'complete','seq':2}
            M1 | {'type':'patch','seq':2,'priority':1,'path':'/nowhere','data':{}}
            M1 | {'type':'patch','seq':2,'priority':1,'path':'','data':{'n':2}}
            M1 | {'type':'patch','seq':2,'priority':1,'path':'','data':{'a':{}}}
            M1 | {'type':'patch','seq':2,'priority':1,'path':'/t','data':'d'}
            M2 | {'type':'patch','seq':2,'priority':1,'path':'/a','at':2,'data':[1]}
            M3 | {'type':'patch','seq':2,'priority':1,'path':'','data':{'x':1,'t':null,'y':2,'n':null}}
            M4 | {'type':'patch','seq':2,'priority':1,'path':'/s','data':1}
            M4 | {'type':'patch','seq':2,'priority':1,'path':'','data':{},'open':['/t']}
            D2 | {'type':'patch','seq':2,'priority':1,'path':'/e','data':{'late':1}}
            D2 | {'type':'patch','seq':2,'priority':1,'path':'','data':{},'done':['/nowhere']}
            """)
    void refusesAFrameThatBreaksARuleAndNamesTheRule(String rule, String frame) {
        assertThatThrownBy(() -> accept(frame))
                .isInstanceOfSatisfying(
                        ProtocolException.class,
                        broken -> assertThat(broken.rule()).isEqualTo(rule))
                .hasMessageContaining("rule " + rule);
        assertThat(receiver.get("/n")).contains(new JsonData.JsonNumber("1"));
    }

    @Test
    void f2_aSkeletonDropsWhatWasHeld() {
        accept("{'type':'skeleton','v':1,'seq':0,'priority':255,'data':7,'unknown':[1]}");
        accept("{'type':'complete','seq':1}");

        assertThat(receiver.document()).hasToString("7");
        assertThatThrownBy(() -> accept(PATCH)).hasMessageContaining("rule F3");
    }

    @Test
    void f3_aTruncatedStreamGivesNoDocumentButCanResume() {
        assertThatThrownBy(receiver::document).hasMessageContaining("truncated").hasMessageContaining("rule F3");
        assertThat(receiver.resumePoint()).contains(new ResumePoint("i", 1));
        assertThatThrownBy(new Reassembler()::document).hasMessageContaining("no frames");
    }

    @Test
    void f3_anErrorFailsAllThatIsNotFinal() {
        receiver.accept(Frame.error(2, "gone", "the \"disk\" broke"));

        assertThat(List.of(receiver.status("/n"), receiver.status("/s"))).containsExactly(Status.FINAL, Status.FAILED);
        assertThatThrownBy(receiver::document)
                .isInstanceOfSatisfying(
                        StreamFailedException.class, e -> assertThat(e.code()).isEqualTo("gone"))
                .hasMessageContaining("the \"disk\" broke");
    }

    @Test
    void f4_aFailedPartLeavesTheRestToArrive() {
        accept("{'type':'error','seq':2,'code':'timeout','message':'too slow','path':'/o/late'}");
        assertThat(List.of(receiver.status("/o/late/x"), receiver.status("/o")))
                .containsExactly(Status.FAILED, Status.LOADING);

        accept("{'type':'patch','seq':3,'priority':1,'path':'/s','data':'c','done':['/s']}");
        accept("{'type':'complete','seq':4,'partial':true}");

        assertThat(receiver.isPartial()).isTrue();
        assertThat(List.of(receiver.status("/s"), receiver.status("/o"))).containsExactly(Status.FINAL, Status.FAILED);
        assertThat(receiver.failure("/o/late").orElseThrow()).hasMessageContaining("too slow");
        assertThat(receiver.failure("/s")).isEmpty();
    }

    @Test
    void snapshotsAreImmutableAndShareWhatDidNotChange() {
        JsonData before = receiver.get("").orElseThrow();

        accept("{'type':'patch','seq':2,'priority':1,'path':'/s','data':'\\n'}");
        JsonData after = receiver.get("").orElseThrow();

        assertThat(before).hasToString(json("{'a':[{'k':1}],'n':1,'s':'ab','t':'c','o':{},'e':{}}"));
        assertThat(after.at("/s")).contains(new JsonData.JsonString("ab\n"));
        assertThat(after.at("/a").orElseThrow()).isSameAs(before.at("/a").orElseThrow());
        assertThat(receiver.length("/a")).hasValue(2);
    }

    @Test
    void refusesToGrowPastTheSizeLimit() {
        Reassembler small = new Reassembler(Limits.DEFAULT.withMaxDocumentBytes(2000));
        Plan plan = Streams.flat(Streams.array(2000, i -> i));

        assertThatThrownBy(() -> plan.forEach(small::accept)).isInstanceOf(LimitExceededException.class);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 100})
    void readsLinesHoweverTheyArrive(int piece) throws IOException {
        List<String> sent = Streams.lines(Streams.flat("{\"s\":\"" + "ž語🧭".repeat(300) + "\"}"));
        InputStream in = new ByteArrayInputStream(String.join("\r\n\n", sent).getBytes(UTF_8)) {
            @Override
            public synchronized int read(byte[] into, int offset, int length) {
                return super.read(into, offset, Math.min(length, piece));
            }
        };
        FrameReader reader = new FrameReader(in, Limits.DEFAULT);
        List<Frame> read = new ArrayList<>();

        for (Frame frame = reader.read(); frame != null; frame = reader.read()) {
            read.add(frame);
        }

        assertThat(Streams.lines(read)).isEqualTo(sent);
    }

    @Test
    void reportsInputThatStopsInsideAFrame() throws IOException {
        byte[] cut = json(SKELETON + "\n{'type':'pat").getBytes(UTF_8);
        FrameReader reader = new FrameReader(new ByteArrayInputStream(cut), Limits.DEFAULT);

        assertThat(reader.read().type()).isEqualTo(Frame.Type.SKELETON);
        assertThatThrownBy(reader::read).hasMessage("line 2: the stream is truncated inside a frame (rule F3)");
    }
}
