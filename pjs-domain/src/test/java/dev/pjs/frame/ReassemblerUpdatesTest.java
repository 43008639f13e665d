package dev.pjs.frame;

import static dev.pjs.testing.Streams.array;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.pjs.Pjs;
import dev.pjs.document.Document;
import dev.pjs.document.JsonData;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Limits;
import java.util.Iterator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The receiving side of updates, on frames written by hand. */
class ReassemblerUpdatesTest {
    private static final String BASE = "{\"a\":[1,2,3],\"o\":{\"x\":1},\"s\":\"\\ud83e-\\udded\",\"h\":\"\\ud83e\"}";
    private static final String OLD = "o".repeat(22);
    private static final String NEW = "n".repeat(22);

    private final Reassembler receiver = new Reassembler(
            Document.of(BASE), OLD, Limits.DEFAULT.withMaxDepth(4).withMaxDocumentBytes(100));

    private static Frame edit(int seq, String path, String edit) {
        return Frame.parse("{\"type\":\"edit\",\"seq\":%d,\"base\":\"%s\",\"priority\":50,\"path\":\"%s\",\"edit\":%s}"
                .formatted(seq, OLD, path, edit));
    }

    private static Frame complete(int seq) {
        return Frame.parse("{\"type\":\"complete\",\"seq\":" + seq + ",\"version\":\"" + NEW + "\"}");
    }

    private void assertHoldsTheBase() {
        assertThat(receiver.version()).contains(OLD);
        assertThat(receiver.json("").orElseThrow()).hasToString(BASE);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /a | ["splice",[2,1],[0,1],["set",7],-1]   | [3,1,7]
            /a | ["splice",1,["insert",[],8],[],-1]    | [1,[],8,2]
            /a | ["splice"]                            | [1,2,3]
            /o | {"y":1,"x":[],"z":2,"y":3}            | {"y":3,"x":1,"z":2}
            /o | {"w":0,"x":["move",["set",{}]]}       | {"w":0,"x":{}}
            /s | ["splice",-1,"é",1,-1]                | "é-"
            /h | ["append","!"]                        | "\\ud83e!"
            """)
    void applies(String path, String edit, String expected) {
        receiver.accept(edit(0, path, edit));
        assertHoldsTheBase();
        receiver.accept(complete(1));

        assertThat(receiver.json(path).orElseThrow()).hasToString(expected);
        assertThat(receiver.version()).contains(NEW);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /nowhere | 1                          | E1
            /a/3     | 1                          | E1
            /a       | {"0":1}                    | E1
            /a       | ["append","x"]             | E1
            /a       | ["remove"]                 | E1
            /a       | ["set",1,2]                | E1
            /s       | ["append",1]               | E1
            /o       | {"y":[]}                   | E2
            /o       | {"y":["remove"]}           | E2
            /o       | {"x":["remove",1]}         | E2
            /o       | {"x":["move"]}             | E2
            /a       | ["splice",4]               | E3
            /a       | ["splice",1,-3]            | E3
            /a       | ["splice",1,[0,1],-2]      | E3
            /a       | ["splice",[1,1],[0,1]]     | E3
            /a       | ["splice",[-1,1]]          | E3
            /a       | ["splice",1.5]             | E3
            /a       | ["splice","x"]             | E3
            /s       | ["splice",4]               | E4
            /s       | ["splice",[0,1]]           | E4
            /s       | ["splice",1,-1]            | E4
            /h       | ["append","\\udded"]       | E4
            """)
    void refusesAndKeepsTheBase(String path, String edit, String rule) {
        receiver.accept(edit(0, "", "{\"new\":1}"));

        assertThatExceptionOfType(ProtocolException.class)
                .isThrownBy(() -> receiver.accept(edit(1, path, edit)))
                .matches(refusal -> refusal.rule().equals(rule), rule);
        assertHoldsTheBase();
        assertThatExceptionOfType(ProtocolException.class).isThrownBy(() -> receiver.accept(complete(2)));
    }

    @Test
    void refusesAnotherBaseAGapAndAnEndWithoutAVersion() {
        assertThatExceptionOfType(ProtocolException.class)
                .isThrownBy(() -> new Reassembler(Document.of(BASE), NEW, Limits.DEFAULT).accept(edit(0, "", "1")))
                .withMessageContainingAll("U2", OLD, NEW);
        assertThatExceptionOfType(ProtocolException.class)
                .isThrownBy(() -> new Reassembler().accept(edit(0, "", "1")))
                .withMessageContaining("no version is held");
        receiver.accept(edit(0, "", "1"));
        assertThatExceptionOfType(ProtocolException.class)
                .isThrownBy(() -> receiver.accept(edit(2, "", "2")))
                .withMessageContaining("expected seq 1");
        receiver.accept(edit(0, "", "1"));
        assertThatExceptionOfType(ProtocolException.class)
                .isThrownBy(() -> receiver.accept(Frame.parse("{\"type\":\"complete\",\"seq\":1}")))
                .withMessageContaining("U1");
        assertHoldsTheBase();
    }

    @Test
    void keepsItsLimits() {
        assertThatExceptionOfType(LimitExceededException.class)
                .isThrownBy(() -> receiver.accept(edit(0, "/a", "[\"splice\",[\"insert\",[[[]]]]]")));
        assertThatExceptionOfType(LimitExceededException.class)
                .isThrownBy(() -> receiver.accept(edit(0, "/h", "[\"append\",\"" + "x".repeat(200) + "\"]")));
        receiver.accept(edit(0, "/h", "[\"append\",\"" + "x".repeat(101 - BASE.length()) + "\"]"));
        assertThatExceptionOfType(LimitExceededException.class).isThrownBy(() -> receiver.accept(complete(1)));
        assertHoldsTheBase();
    }

    @Test
    void afterABreakItStartsAgainFromTheBase() {
        receiver.showSections().accept(edit(0, "/o/x", "2"));
        assertThat(receiver.get("/o/x")).contains(JsonData.parse("2"));
        assertThatExceptionOfType(ProtocolException.class).isThrownBy(receiver::document);
        receiver.accept(Frame.error(1, "unavailable", "stopping"));
        assertHoldsTheBase();

        receiver.accept(edit(0, "/a", "0"));
        receiver.accept(complete(1));

        assertThat(receiver.document()).hasToString(BASE.replace("[1,2,3]", "0"));
    }

    @Test
    void showsTheBaseUntilAWholeLoadReplacesIt() {
        Plan load = Pjs.of().plan(Document.of("[7]")).versioned();
        Iterator<Frame> frames = load.iterator();
        receiver.accept(frames.next());
        receiver.accept(frames.next());
        assertHoldsTheBase();

        load.after(receiver.resumePoint().orElseThrow()).forEach(receiver::accept);

        assertThat(receiver.version()).contains(load.version());
        assertThat(receiver.length("")).hasValue(1);
        assertThat(receiver.status("/a")).isEqualTo(Status.ABSENT);
    }

    @Test
    void rowsThatMoveStayTheSameObjects() {
        Document before = Document.of(array(50, i -> "{\"name\":\"the row with the number " + i + "\"}"));
        Document after = Document.of(array(50, i -> "{\"name\":\"the row with the number " + (49 - i) + "\"}"));
        Reassembler watcher = new Reassembler();
        Pjs.of().plan(before).versioned().forEach(watcher::accept);
        JsonData first = watcher.get("").orElseThrow().at("/0").orElseThrow();

        Pjs.of().update(before, after).forEach(watcher::accept);

        assertThat(watcher.get("/49")).containsSame(first);
    }
}
