package dev.pjs.infrastructure.record.binary;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.application.record.RecordException;
import dev.pjs.application.record.RecordFormat;
import dev.pjs.application.record.RecordType;
import dev.pjs.application.record.RecordType.Decimal;
import dev.pjs.application.record.RecordType.Field;
import dev.pjs.application.record.RecordType.ListOf;
import dev.pjs.application.record.RecordType.Scalar;
import dev.pjs.application.record.RecordType.Struct;
import dev.pjs.application.record.RecordWriter;
import dev.pjs.application.record.WriterOptions;
import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What Arrow and Parquet must both do, as seen by a reader that shares no code with the writer. */
abstract class ColumnarFormatContract {
    static final ObjectMapper JSON = new ObjectMapper().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);
    static final Struct NUMBERED = Struct.of(new Field("n", Scalar.INT64));

    static final Struct EVERY_TYPE = Struct.of(
            new Field("flag", Scalar.BOOLEAN),
            new Field("id", Scalar.INT64),
            new Field("ratio", Scalar.DOUBLE),
            new Field("price", new Decimal(9, 2)),
            new Field("name", Scalar.STRING),
            new Field("any", Scalar.JSON),
            new Field("lines", new ListOf(Struct.of(new Field("sum", new Decimal(38, 4))))));

    private static final Comparator<JsonNode> BY_VALUE = (one, other) -> one.isNumber() && other.isNumber()
            ? one.decimalValue().compareTo(other.decimalValue())
            : one.equals(other) ? 0 : 1;

    /** The format with batches or row groups of this size. */
    abstract RecordFormat format(int bytes);

    /** Each row as an object. */
    abstract List<JsonNode> rows(byte[] output) throws Exception;

    /** How many rows each batch or row group has. */
    abstract List<Integer> batches(byte[] output) throws Exception;

    abstract String types(byte[] output) throws Exception;

    static List<String> numbered(int count) {
        return IntStream.range(0, count).mapToObj(n -> "{\"n\":" + n + "}").toList();
    }

    void assertRows(byte[] output, List<String> expected) throws Exception {
        List<JsonNode> rows = rows(output);
        assertThat(rows).hasSameSizeAs(expected);
        for (int i = 0; i < rows.size(); i++) {
            assertThat(rows.get(i).equals(BY_VALUE, JSON.readTree(expected.get(i))))
                    .as("row %d: %s should be %s", i, rows.get(i), expected.get(i))
                    .isTrue();
        }
    }

    @Test
    void randomRowsOfRandomTypesComeBack() throws Exception {
        for (int seed = 0; seed < 20; seed++) {
            Random random = new Random(seed);
            Struct schema = struct(random, 4);
            List<String> rows = IntStream.range(0, 60)
                    .mapToObj(i -> present(schema, random))
                    .toList();

            assertRows(Outputs.whole(format(1 << random.nextInt(14)), schema, rows), rows);
        }
    }

    @Test
    void extremesAndAwkwardNamesSurvive() throws Exception {
        Struct schema = Struct.of(
                new Field("a.b", Scalar.INT64),
                new Field("a", Struct.of(new Field("b", new Decimal(38, 0)))),
                new Field("ž 🧭", Scalar.DOUBLE));
        List<String> rows = List.of(
                "{\"a.b\":-9223372036854775808,\"a\":{\"b\":-" + "9".repeat(38) + "},\"ž 🧭\":1.7976931348623157e308}",
                "{\"a.b\":9007199254740993,\"a\":{\"b\":" + "9".repeat(38) + "},\"ž 🧭\":0.1}");

        assertRows(Outputs.whole(format(1000), schema, rows), rows);
    }

    @Test
    void recordsThatAreNotObjectsAreOneColumn() throws Exception {
        assertRows(
                Outputs.whole(format(1000), new ListOf(Scalar.INT64), List.of("[1]", "null")),
                List.of("{\"value\":[1]}", "{\"value\":null}"));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 4, 6})
    void d1d2AnOutputThatWasAbortedIsRefused(int written) throws Exception {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        RecordWriter writer =
                Outputs.begin(format(24), WriterOptions.DEFAULT.withSchema(NUMBERED), numbered(written), out);
        writer.abort("the source failed");

        assertThatThrownBy(() -> rows(out.toByteArray())).hasMessageFindingMatch("end of stream|magic bytes|too small");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " | ", quoteCharacter = '`', textBlock = """
            {"id":2.5} | /id
            {"id":"042"} | /id
            {"late":1} | /late
            {"ratio":9007199254740993} | /ratio
            {"price":0.001} | /price
            {"name":"\\ud83e"} | /name
            {"lines":[null,{"sum":true}]} | /lines/1/sum
            {"lines":{}} | /lines
            """)
    void d3WhatDoesNotFitIsRefusedWithRowAndField(String row, String field) {
        assertThatThrownBy(() -> Outputs.whole(format(1000), EVERY_TYPE, List.of("{}", row)))
                .isInstanceOf(RecordException.class)
                .hasMessageStartingWith("row 2, field " + field + ":");
    }

    @Test
    void d4NoRowsStillHaveTheirColumns() throws Exception {
        byte[] empty = Outputs.whole(format(1000), EVERY_TYPE, List.of());

        assertThat(rows(empty)).isEmpty();
        assertThat(types(empty))
                .contains("lines")
                .isEqualTo(types(Outputs.whole(format(1000), EVERY_TYPE, List.of("{}"))));
    }

    @Test
    void d4BatchesEndByBytes() throws Exception {
        byte[] output = Outputs.whole(format(80), NUMBERED, numbered(25));
        assertThat(batches(output)).containsExactly(10, 10, 5);
        assertRows(output, numbered(25));

        String big = '"' + "x".repeat(2000) + '"';
        assertThat(batches(Outputs.whole(format(1000), Scalar.STRING, List.of("\"\"", "\"\"", big, big, "null"))))
                .containsExactly(3, 1, 1);
    }

    @Test
    void batchesShrinkWhileMemoryIsShort() throws Exception {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        WriterOptions options = WriterOptions.DEFAULT
                .withSchema(NUMBERED)
                .withBatchBytes(preferred -> out.size() == 0 ? preferred : preferred / 2);
        Outputs.begin(format(80), options, numbered(20), out).finish();

        assertThat(batches(out.toByteArray())).containsExactly(10, 5, 5);
    }

    @Test
    void aListTooLargeForAnyBatchIsRefused() {
        String row = Collections.nCopies(65, '"' + "x".repeat(1 << 20) + '"').toString();

        assertThatThrownBy(() -> Outputs.whole(format(1000), new ListOf(Scalar.STRING), List.of(row)))
                .hasMessageStartingWith("row 1: a list takes too many bytes");
    }

    private static Struct struct(Random random, int depth) {
        return new Struct(IntStream.rangeClosed(0, random.nextInt(4))
                .mapToObj(i -> new Field("f" + i, type(random, depth - 1)))
                .toList());
    }

    private static RecordType type(Random random, int depth) {
        int precision = 1 + random.nextInt(38);
        return switch (random.nextInt(depth == 0 ? 3 : 7)) {
            case 0 -> new Decimal(precision, random.nextInt(precision));
            case 1, 2 -> List.of(Scalar.values()).get(random.nextInt(Scalar.values().length));
            case 3 -> struct(random, depth);
            default -> new ListOf(type(random, depth - 1));
        };
    }

    private static String value(RecordType type, Random random) {
        return random.nextInt(5) == 0 ? "null" : present(type, random);
    }

    private static String present(RecordType type, Random random) {
        if (type instanceof Struct struct) {
            return struct.fields().stream()
                    .map(field -> '"' + field.name() + "\":" + value(field.type(), random))
                    .collect(joining(",", "{", "}"));
        } else if (type instanceof ListOf list) {
            return IntStream.range(0, random.nextInt(4))
                    .mapToObj(i -> value(list.element(), random))
                    .collect(joining(",", "[", "]"));
        } else if (type instanceof Decimal decimal) {
            BigInteger digits = new BigInteger(130, random).mod(BigInteger.TEN.pow(decimal.precision()));
            return new BigDecimal(random.nextBoolean() ? digits : digits.negate(), decimal.scale()).toString();
        }
        return switch ((Scalar) type) {
            case BOOLEAN -> String.valueOf(random.nextBoolean());
            case INT64 -> String.valueOf(random.nextLong() >> random.nextInt(64));
            case DOUBLE ->
                BigDecimal.valueOf(random.nextInt(), random.nextInt(12)).toString();
            case STRING ->
                '"'
                        + List.of("", "a", "ž\\n🧭", "\\u0000")
                                .get(random.nextInt(4))
                                .repeat(random.nextInt(30))
                        + '"';
            case JSON -> List.of("{}", "[1,\"a\"]", "\"042\"", "7").get(random.nextInt(4));
        };
    }
}
