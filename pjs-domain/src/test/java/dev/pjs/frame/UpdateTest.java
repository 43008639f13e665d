package dev.pjs.frame;

import static dev.pjs.testing.Streams.array;
import static dev.pjs.testing.Streams.lines;
import static dev.pjs.testing.Streams.object;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.pjs.Pjs;
import dev.pjs.document.Document;
import dev.pjs.document.Limits;
import dev.pjs.document.Part;
import dev.pjs.priority.PriorityStrategy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What the differ sends. Each update is also applied. */
class UpdateTest {
    private static final Limits DEEP = Limits.DEFAULT.withMaxDepth(10_000);

    private static Object row(int number) {
        return "{\"name\":\"row number " + number + "\",\"n\":0}";
    }

    private static Pjs.Builder flat() {
        return Pjs.builder().strategy(PriorityStrategy.flat()).limits(DEEP);
    }

    private static Update update(Pjs.Builder pjs, String before, String after) {
        Document base = Document.of(before.getBytes(UTF_8), DEEP);
        Document next = Document.of(after.getBytes(UTF_8), DEEP);
        Update update = pjs.build().update(base, next);
        Reassembler receiver = new Reassembler(base, base.version(), DEEP);
        update.forEach(receiver::accept);
        assertThat(receiver.document().version()).isEqualTo(next.version()).isEqualTo(update.version());
        return update;
    }

    private static List<String> edits(String before, String after) {
        List<String> edits = new ArrayList<>();
        update(flat(), before, after).forEach(frame -> frame.field("edit").ifPresent(e -> edits.add(e.toString())));
        return edits;
    }

    @Test
    void aVersionIsAHashOfTheMinifiedTextWhateverTheOptions() {
        // The first 16 bytes of the SHA-256 of {}.
        assertThat(Document.of(" { } ").version()).isEqualTo("RBNvo1WzZ4oRRq0W9-hkng");

        Document duplicates = Document.of("{\"a\":1,\"b\":2,\"a\":3}");
        Plan plan = Pjs.of("$.b=high").plan(duplicates);
        assertThat(lines(plan.versioned())).last().asString().contains(duplicates.version());
        assertThat(lines(plan)).last().asString().doesNotContain("version");
        assertThat(lines(plan.versioned().maxPatches(0))).last().asString().doesNotContain("version");
    }

    @Test
    void anUnchangedDocumentGetsOneFrame() {
        Update update = update(flat(), "[1]", "[ 1 ]");

        assertThat(update.isUnchanged()).isTrue();
        assertThat(lines(update))
                .containsExactly("{\"type\":\"complete\",\"seq\":0,\"base\":\"V\",\"version\":\"V\"}"
                        .replace("V", update.version()));
    }

    @Test
    void namesOnlyWhatChangedAndWhereNewMembersGo() {
        assertThat(edits("{\"a\":1.0,\"b\":2,\"c\":3,\"d\":4}", "{\"a\":1.00,\"x\":[],\"b\":2,\"d\":4}"))
                .containsExactly("{\"c\":[\"remove\"],\"a\":1.00,\"x\":[\"set\",[]],\"b\":[]}");
        assertThat(edits("{\"a\":1,\"b\":2,\"c\":3}", "{\"b\":2,\"c\":3,\"a\":1}"))
                .containsExactly("{\"a\":[\"move\",[]]}");
        assertThat(edits("{\"1\":0,\"2\":0,\"02\":0,\"b\":0}", "{\"a\":0,\"1\":0,\"2\":0,\"02\":0,\"b\":0}"))
                .containsExactly("{\"a\":0,\"1\":[],\"02\":[],\"b\":[]}");
        update(flat(), "{\"a\":1,\"b\":2}", "{\"\\u0061\":1,\"b\":2}");
    }

    @Test
    void pairsARowThatMovesAndChangesWithoutAKey() {
        String after = array(1000, i -> i == 0 ? "{\"name\":\"row number 700\",\"n\":1}" : row(i <= 700 ? i - 1 : i));

        assertThat(edits(array(1000, UpdateTest::row), after))
                .containsExactly("[\"splice\",-700,{\"n\":1},[0,700],-1]");
    }

    @Test
    void followsASlidingWindowOfFewDistinctValues() {
        int[] bits = new Random(1).ints(5003, 0, 2).toArray();

        assertThat(edits(array(5000, i -> bits[i]), array(5000, i -> bits[i + 3])))
                .singleElement()
                .asString()
                .hasSizeLessThan(50);
    }

    @Test
    void splicesALongStringByCodePoints() {
        String text = "\"🧭\\ud83e\\udded" + array(100, i -> i);

        assertThat(edits(text + "🧭 and so to the end\"", text + "🧮 and so to the end\""))
                .containsExactly("[\"splice\",293,-1,\"🧮\"]");
        assertThat(edits(text + "\"", text + " more\"")).containsExactly("[\"append\",\" more\"]");
    }

    @Test
    void sendsSectionsByPriority() {
        String before = "{\"rows\":" + array(500, UpdateTest::row) + ",\"gone\":1,\"price\":1}";
        String after = "{\"rows\":" + array(600, UpdateTest::row) + ",\"price\":2}";
        Update update =
                update(flat().rule("$.price=critical").rule("$.gone=low").frameBytes(2048), before, after);

        assertThat(update)
                .extracting(frame ->
                        frame.priority().value() + " " + frame.field("more").isPresent())
                .containsExactly("100 false", "50 true", "50 false", "25 false", "255 false");
    }

    @Test
    void reordersMoreRowsThanOneFrameCanName() {
        List<Object> rows = new ArrayList<>(
                IntStream.range(0, 120_000).mapToObj(UpdateTest::row).toList());
        String before = array(rows.size(), rows::get);
        Collections.shuffle(rows, new Random(1));
        rows.set(7, "null");
        Update update = update(flat(), before, array(rows.size() - 5, rows::get));

        assertThat(update.fallback()).isEmpty();
        assertThat(update).hasSizeGreaterThan(3).allMatch(frame -> frame.size() < (1 << 20) + 128);
    }

    @Test
    void fallsBackToAWholeLoadAndSaysWhy() {
        Update renamed = update(flat(), object(500, i -> "\"a" + i + "\":0"), object(500, i -> "\"b" + i + "\":0"));
        assertThat(renamed.fallback()).contains(Update.Fallback.TOO_LARGE);
        assertThat(renamed.iterator().next().type()).isEqualTo(Frame.Type.SKELETON);

        String deep = "{\"a\":".repeat(5000) + "%d" + "}".repeat(5000);
        assertThat(update(flat(), deep.formatted(1), deep.formatted(2)).fallback())
                .contains(Update.Fallback.TOO_DEEP);

        String nested = "[%1$d,".repeat(90) + '"' + "x".repeat(100_000) + '"' + ",%1$d]".repeat(90);
        assertThat(update(flat(), nested.formatted(1), nested.formatted(2)).fallback())
                .contains(Update.Fallback.TOO_COSTLY);
    }

    @Test
    void replacesWhatLiesTooDeepInArrays() {
        String deep =
                "{\"same\":\"" + "x".repeat(50_000) + "\",\"a\":" + "[".repeat(5000) + "%d" + "]".repeat(5000) + "}";

        assertThat(update(flat(), deep.formatted(1), deep.formatted(2)).fallback())
                .isEmpty();
    }

    @Test
    void comparesPartsAndGivesTheirTotal() {
        Pjs page = flat().part(Part.at("/rows").rows(0, 2)).build();
        Document base = Document.of("{\"rows\":" + array(3, UpdateTest::row) + "}");

        Update longer = page.update(base, Document.of("{\"rows\":" + array(4, UpdateTest::row) + "}"));
        assertThat(lines(longer)).singleElement().asString().contains("\"total\":4");
        assertThat(page.update(Document.of("{}"), base).fallback()).contains(Update.Fallback.NO_BASE);
    }

    @Test
    void packsEditsAndRefusesJsonPatch() {
        String before = array(300, UpdateTest::row);
        String after = before.replace("\"n\":0", "\"n\":1");

        assertThat(lines(update(flat().encoding(Encoding.PACKED), before, after))
                        .get(0))
                .contains("\"packed\":")
                .hasSizeLessThan(300);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> update(flat().encoding(Encoding.JSON_PATCH), before, after))
                .withMessageContaining("json-patch has no updates");
    }
}
