package dev.pjs.infrastructure.jackson;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.JsonSerializable;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import dev.pjs.Pjs;
import dev.pjs.document.Document;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Limits;
import dev.pjs.document.Node;
import dev.pjs.testing.Streams;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** A document that was indexed while Jackson wrote it is the same as one that is parsed from Jackson's bytes. */
class IndexingGeneratorTest {
    private final ObjectMapper mapper = new ObjectMapper();

    /** A value that writes itself. */
    interface Custom extends JsonSerializable {
        void write(JsonGenerator json) throws IOException;

        @Override
        default void serialize(JsonGenerator json, SerializerProvider provider) throws IOException {
            write(json);
        }

        @Override
        default void serializeWithType(JsonGenerator json, SerializerProvider provider, TypeSerializer typeIds)
                throws IOException {
            write(json);
        }
    }

    @Test
    void randomTrees() throws IOException {
        Random random = new Random(7);
        PjsMapper pjs = PjsMapper.of(mapper);
        for (int round = 0; round < 300; round++) {
            Object tree = grow(random, 0);

            assertSameAsParsed(pjs.draft(tree).whole().orElseThrow(), mapper.writeValueAsBytes(tree));
        }
    }

    @Test
    void aSubclassOfANumberIsNotTrusted() {
        BigInteger liar = new BigInteger("1") {
            private static final long serialVersionUID = 1;

            @Override
            public String toString() {
                return "01";
            }
        };

        assertRefused(mapper, List.of(liar));
    }

    @Test
    void whatIsNotReportedIsParsed() throws IOException {
        String text = "x".repeat(100);
        List<Custom> values = List.of(
                json -> json.writeRawValue("[ \"" + text + "\", 1 ]"),
                json -> json.writeArray(new int[100], 0, 100),
                json -> json.writeBinary(new byte[100]),
                json -> json.writeString("a\u2028" + text),
                json -> json.writeNumber(Double.NaN),
                json -> json.writeNumber("1e400"),
                json -> json.useDefaultPrettyPrinter().writeObject(List.of(1, text)),
                json -> json.enable(JsonWriteFeature.WRITE_NUMBERS_AS_STRINGS.mappedFeature())
                        .writeNumber(BigInteger.TEN.pow(100)),
                json -> {
                    json.writeNumber(1);
                    json.writeRaw(" , 2");
                });
        for (Custom value : values) {
            for (Object page : List.of(List.of(value), Map.of("a", List.of(text, value, text)))) {
                assertSameAsParsed(
                        PjsMapper.of(mapper).draft(page).whole().orElseThrow(), mapper.writeValueAsBytes(page));
            }
        }
    }

    @Test
    void whatIsNotJsonIsRefused() {
        List<Custom> values = List.of(
                json -> json.writeRawValue("{"),
                json -> json.writeNumber("1x"),
                json -> json.writeRawUTF8String(new byte[] {'"'}, 0, 1),
                json -> json.disable(JsonWriteFeature.QUOTE_FIELD_NAMES.mappedFeature())
                        .writeObject(Map.of("a", 1)),
                json -> json.disable(JsonWriteFeature.WRITE_NAN_AS_STRINGS.mappedFeature())
                        .writeNumber(Float.NaN),
                json -> {
                    json.writeStartObject();
                    json.writeFieldName("a");
                    json.writeEndObject();
                });
        for (Custom value : values) {
            assertRefused(mapper, value);
            assertRefused(mapper, List.of(1, value));
        }
        assertRefused(mapper, (Custom) json -> {});
        assertRefused(mapper, (Custom) json -> {
            json.writeNumber(1);
            json.writeRawValue("2");
        });
        assertRefused(new JsonMapper(new JsonFactoryBuilder().quoteChar('\'').build()), Map.of("a", 1));
    }

    @Test
    void theLimitOnDepthHolds() {
        assertThatThrownBy(
                        () -> PjsMapper.of(mapper).draft(List.of(List.of(List.of())), Limits.DEFAULT.withMaxDepth(2)))
                .isInstanceOf(LimitExceededException.class);
    }

    private static void assertRefused(ObjectMapper mapper, Object value) {
        assertThatThrownBy(() -> PjsMapper.of(mapper).draft(value))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("cannot write the object as JSON");
    }

    private static void assertSameAsParsed(Document written, byte[] json) {
        Document parsed = Document.of(json);
        Pjs pjs = Pjs.builder().frameBytes(1024).rule("$..k1=high").build();

        assertThat(written).hasToString(parsed.toString());
        assertThat(written.depth()).isEqualTo(parsed.depth());
        assertThat(written.footprint()).isEqualTo(parsed.footprint());
        assertThat(shape(written.root(), new ArrayList<>())).isEqualTo(shape(parsed.root(), new ArrayList<>()));
        assertThat(Streams.lines(pjs.plan(written))).isEqualTo(Streams.lines(pjs.plan(parsed)));
    }

    private static List<Integer> shape(Node value, List<Integer> numbers) {
        numbers.addAll(List.of(value.start(), value.end(), value.childCount()));
        if (value.hasChildren()) {
            Node middle = value.firstChild().seek((value.start() + value.end()) / 2);
            numbers.addAll(List.of(middle.index(), middle.start()));
            value.children().forEach(child -> shape(child, numbers));
        }
        return numbers;
    }

    private static Object grow(Random random, int depth) {
        int count = random.nextInt(depth == 0 ? 120 : 6);
        return switch (random.nextInt(depth > 3 ? 2 : 0, depth == 0 ? 3 : 9)) {
            case 0 -> {
                List<Object> list = new ArrayList<>();
                for (int i = 0; i < count; i++) {
                    list.add(grow(random, depth + 1));
                }
                yield list;
            }
            case 1 -> {
                Map<String, Object> map = new LinkedHashMap<>();
                for (int i = 0; i < count; i++) {
                    map.put((i % 7 == 6 ? "\"é" : "k") + i, grow(random, depth + 1));
                }
                yield map;
            }
            case 2 ->
                List.of("x", "é", "\n", "語", "🧭", "\ud83d")
                        .get(random.nextInt(6))
                        .repeat(random.nextInt(random.nextInt(50) == 0 ? 9000 : 70));
            case 3 -> random.nextLong();
            case 4 -> random.nextDouble();
            case 5 -> new BigDecimal(new BigInteger(300, random), count);
            case 6 -> new UUID(random.nextLong(), count);
            case 7 -> random.nextBoolean() ? Thread.State.NEW : true;
            default -> null;
        };
    }
}
