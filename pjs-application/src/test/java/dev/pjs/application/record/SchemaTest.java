package dev.pjs.application.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.application.record.RecordType.Decimal;
import dev.pjs.application.record.RecordType.ListOf;
import dev.pjs.application.record.RecordType.Scalar;
import dev.pjs.application.record.RecordType.Struct;
import dev.pjs.document.Document;
import dev.pjs.document.Node;
import dev.pjs.testing.RandomJson;
import dev.pjs.testing.Streams;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is inferred, and what fits it. */
class SchemaTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 -9223372036854775808 9223372036854775807 | int64
            1 9223372036854775808                      | decimal(38, 0)
            1 2.5 19.90 1e300 -65.613616999999977      | double
            1.0                                        | double
            2.5 9007199254740993                       | decimal(38, 1)
            0.1234567890123456789 7                    | decimal(38, 19)
            1e400                                      | json
            1e-400                                     | json
            1e99999999999                              | json
            1e300 9007199254740993                     | json
            1 "042"                                    | json
            null null                                  | string
            null true                                  | boolean
            [] [[1],null] [[2.5]]                      | list<list<double>>
            {"id":1,"meta":{}}                         | struct<id: int64, meta: json>
            {"a":{}} {"b":1,"\\u0061":{"x":"y"}}       | struct<a: struct<x: string>, b: int64>
            {"a":{"\\ud83e":1}}                        | struct<a: json>
            {"a":[1]} {"a":{"x":1}}                    | struct<a: json>
            {"n":1,"m":null} {"n":2.5} {"n":"042"} {"m":"x"} {"late":1} | struct<n: json, m: string, late: int64>
            """)
    void theNarrowestTypeThatLosesNothingIsInferred(String rows, String type) {
        assertThat(infer(Arrays.asList(rows.split(" +", -1)))).hasToString(type);
    }

    @Test
    void theShortestSpellingOfEveryPowerOfTwoIsADouble() {
        for (int exponent = -1000; exponent <= 1000; exponent++) {
            double power = Math.scalb(1.0, exponent);
            String shortest = IntStream.rangeClosed(1, 17)
                    .boxed()
                    .flatMap(digits -> Stream.of(RoundingMode.HALF_EVEN, RoundingMode.UP)
                            .map(mode -> new MathContext(digits, mode)))
                    .map(context -> new BigDecimal(power).round(context).toString())
                    .filter(text -> Double.parseDouble(text) == power)
                    .findFirst()
                    .orElseThrow();
            assertThat(JsonNumbers.toDouble(shortest.getBytes(UTF_8), 0, shortest.length()))
                    .as(shortest)
                    .isEqualTo(power);
        }
    }

    @Test
    void columnsThatAreGivenUpAreNamedWithTheCause() {
        SchemaInference inference = new SchemaInference();
        inference.add(Row.of(1, Document.of("{\"a\":[" + Streams.object(600, i -> "\"u" + i + "\":1") + "]}")));
        assertThat(inference.warnings()).singleElement().asString().contains("field /a/*", "more than 500", "--schema");

        inference.add(Row.of(2, Document.of(Streams.object(10_001, i -> "\"u" + i + "\":1"))));
        assertThat(inference.warnings())
                .singleElement()
                .asString()
                .contains("each record", "more than 10000", "--schema");
    }

    @Test
    void aDeclaredFieldNeedsANameThatUtf8CanHold() {
        assertThatThrownBy(() -> new RecordType.Field("\ud83e", Scalar.INT64))
                .hasMessage("the field \"\\ud83e\" has half of a surrogate pair");
    }

    @Test
    void aSchemaStaysSmallWhateverTheRows() {
        String map = "{\"id\":1,\"byUser\":" + Streams.object(600, i -> "\"u" + i + "\":1") + "}";

        assertThat(infer(List.of(map))).hasToString("struct<id: int64, byUser: json>");
        assertThat(infer(List.of(Streams.object(10_001, i -> "\"u" + i + "\":1"))))
                .isEqualTo(Scalar.JSON);
        assertThat(infer(List.of("[".repeat(400) + "]".repeat(400))))
                .hasToString("list<".repeat(24) + "json" + ">".repeat(24));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"n":1}       | {"n":2.5}              | /n     | the schema has int64, which cannot hold 2.5
            {"n":1}       | {"n":"042"}            | /n     | the schema has int64, which cannot hold "042"
            {"n":1}       | {"late":1}             | /late  | the schema has no such field
            {"n":0.5}     | {"n":9007199254740993} | /n     | the schema has double, which cannot hold 9007199254740993
            {"m":null}    | {"m":7}                | /m     | the schema has string, which cannot hold 7
            {"a":[[true]]}| {"a":[[],[0]]}         | /a/1/0 | the schema has boolean, which cannot hold 0
            {"a":{"b":1}} | {"a":[]}               | /a     | the schema has an object, which cannot hold a list
            {"s":"x"}     | {"s":"\\ud83e"}        | /s     | the string has half of a surrogate pair, which UTF-8 cannot hold
            {"d":99999999999999999999} | {"d":0.5} | /d     | the schema has decimal(38, 0), which cannot hold 0.5
            """)
    void d3_aRowThatDoesNotFitIsRefusedWithItsRowAndField(String first, String later, String field, String problem) {
        RowReader reader = new RowReader(infer(List.of(first)));

        assertThatThrownBy(() -> readAll(reader, Row.of(7, Document.of(later))))
                .isInstanceOf(RecordException.class)
                .hasMessage("row 7, field " + field + ": " + problem);
    }

    @Test
    void everyRowFitsWhatWasInferredFromIt() {
        int structured = 0;
        for (int seed = 0; seed < 300; seed++) {
            RandomJson random = new RandomJson(seed);
            List<String> rows = Stream.generate(() -> random.document(true).replaceAll("(?i)\\\\ud", "\\\\u1"))
                    .limit(1 + seed % 3)
                    .toList();
            RecordType type = infer(rows);
            RowReader reader = new RowReader(type);
            rows.forEach(row -> readAll(reader, Row.of(1, Document.of(row))));
            structured += type instanceof Scalar ? 0 : 1;
        }
        assertThat(structured).isGreaterThan(50);
    }

    @Test
    void aDoubleIsTheNearestAndGivesEveryDigitBack() {
        Random random = new Random(1);
        for (int i = 0; i < 100_000; i++) {
            BigDecimal number = BigDecimal.valueOf(random.nextLong() >> random.nextInt(24), random.nextInt(23))
                    .round(new MathContext(1 + random.nextInt(19)));
            String text = i % 2 == 0 ? number.toPlainString() : Double.toString(number.doubleValue());
            BigDecimal exact = new BigDecimal(text).stripTrailingZeros();
            double nearest = Double.parseDouble(text);
            boolean survives = exact.compareTo(BigDecimal.valueOf(nearest)) == 0
                    || Stream.of(RoundingMode.HALF_UP, RoundingMode.HALF_EVEN)
                            .map(mode -> new BigDecimal(nearest).round(new MathContext(exact.precision(), mode)))
                            .anyMatch(printed -> printed.compareTo(exact) == 0);

            Double found = JsonNumbers.toDouble(text.getBytes(UTF_8), 0, text.length());

            assertThat(found).as(text).isEqualTo(Double.valueOf(survives ? nearest : Double.NaN));
        }
    }

    private static RecordType infer(List<String> rows) {
        SchemaInference inference = new SchemaInference();
        rows.forEach(row -> inference.add(Row.of(1, Document.of(row))));
        return inference.schema();
    }

    private static void readAll(RowReader reader, Row row) {
        readFields(reader, reader.read(row), reader.columns());
    }

    private static void readFields(RowReader reader, Node[] values, Struct struct) {
        for (int i = 0; i < values.length; i++) {
            read(reader, values[i], struct.fields().get(i).type());
        }
    }

    private static void read(RowReader reader, Node value, RecordType type) {
        if (value == null || reader.isNull(value)) {
            return;
        } else if (type instanceof Struct struct) {
            readFields(reader, reader.fields(value, struct), struct);
        } else if (type instanceof ListOf list) {
            for (Node element = reader.firstElement(value); element != null; element = element.next()) {
                read(reader, element, list.element());
            }
        } else if (type instanceof Decimal decimal) {
            assertThat(reader.decimal(value, decimal)).isEqualByComparingTo(value.toString());
        } else if (type == Scalar.INT64) {
            assertThat(BigDecimal.valueOf(reader.int64(value))).isEqualByComparingTo(value.toString());
        } else if (type == Scalar.DOUBLE) {
            assertThat(reader.float64(value)).isEqualTo(Double.parseDouble(value.toString()));
        } else if (type == Scalar.BOOLEAN) {
            assertThat(String.valueOf(reader.bool(value))).isEqualTo(value.toString());
        } else if (type == Scalar.STRING) {
            assertThat(UTF_8.decode(reader.string(value)).toString()).isEqualTo(value.text());
        } else {
            assertThat(UTF_8.decode(reader.json(value)).toString()).isEqualTo(value.toString());
        }
    }
}
