package dev.pjs.infrastructure.schema;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.application.record.RecordType;
import dev.pjs.application.record.RecordType.Decimal;
import dev.pjs.application.record.RecordType.Field;
import dev.pjs.application.record.RecordType.ListOf;
import dev.pjs.application.record.RecordType.Logical;
import dev.pjs.application.record.RecordType.Scalar;
import dev.pjs.application.record.RecordType.Struct;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Document;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Node;
import dev.pjs.testing.Needs;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordTypeTest {

    @ParameterizedTest
    @CsvSource(delimiterString = " | ", quoteCharacter = '`', textBlock = """
            {"type":["string","null"]} | string
            {"type":"integer"} | int64
            {"type":"integer","maximum":18446744073709551615} | decimal(38, 0)
            {"type":["integer","number"]} | double
            {"type":"number","multipleOf":0.010} | decimal(38, 2)
            {"anyOf":[{"type":"null"},{"type":"number","multipleOf":0.5},{"const":7}]} | decimal(38, 1)
            {"enum":["a",null]} | string
            {"enum":[1,"a"]} | json
            true | json
            {"type":"object"} | json
            {"type":"object","additionalProperties":{"type":"string"},"properties":{"a":true}} | json
            {"type":"array","items":{"properties":{"b":{"type":"boolean"},"a":{"items":{"type":"integer"}}}}} | struct<b: boolean, a: list<int64>>
            {"properties":{"t":{"prefixItems":[{"type":"string"}],"items":{"type":"integer"}}}} | struct<t: list<json>>
            {"$ref":"#/$defs/a","properties":{"n":{"type":"integer"}},"$defs":{"a":{"properties":{"id":true,"n":{"type":"number"}}}}} | struct<id: json, n: int64>
            {"oneOf":[{"properties":{"k":{"const":"a"},"x":{"type":"integer"}}},{"properties":{"k":{"const":"b"},"x":{"type":"string"},"y":{"const":1.5}}}]} | struct<k: string, x: json, y: json>
            {"oneOf":[{"properties":{"k":{"const":"a"}},"additionalProperties":false},{"properties":{"y":{"const":1.5}},"additionalProperties":false}]} | struct<k: string, y: double>
            {"type":"object","if":true,"then":{"properties":{"a":{"type":"string"}}}} | struct<a: json>
            {"properties":{"v":{"type":"number"}},"if":{"required":["n"]},"then":{"properties":{"v":{"type":"integer"}}}} | struct<v: double>
            {"properties":{"a":true},"dependentSchemas":{"a":{"properties":{"b":true}}}} | struct<a: json, b: json>
            {"type":"integer","exclusiveMaximum":1e20} | decimal(38, 0)
            {"type":"integer","maximum":1e40} | json
            {"type":"string","format":"date"} | string
            {"properties":{"kids":{"type":"array","items":{"$ref":"#"}}}} | struct<kids: list<json>>
            """)
    void aSchemaDeclaresColumns(String schema, String type) {
        assertThat(JsonSchema.of(schema).recordType()).hasToString(type);
    }

    @Test
    void theManualsTableIsRight() throws IOException {
        assertThat(Pattern.compile("(?m)^\\| `([^`]+)` .*\\| `(\\{.*)` \\|$")
                        .matcher(Files.readString(Needs.PROJECT.resolve("docs/binary-formats.md")))
                        .results())
                .hasSize(9)
                .allSatisfy(row ->
                        assertThat(JsonSchema.of(row.group(2)).recordType()).hasToString(row.group(1)));
    }

    @Test
    void aDescriptionDeclaresTheTypeThatItDescribes() {
        List<RecordType> leaves =
                new ArrayList<>(List.of(new Decimal(5, 2), new Decimal(38, 0), new Decimal(38, 38), new Decimal(2, 2)));
        leaves.addAll(List.of(Scalar.values()));
        leaves.addAll(List.of(Logical.values()));
        for (RecordType leaf : leaves) {
            for (RecordType type : List.of(
                    leaf, new ListOf(leaf), Struct.of(new Field("a\"", new ListOf(Struct.of(new Field("", leaf))))))) {
                assertThat(JsonSchema.of(JsonSchema.describe(type)).logicalRecordType())
                        .isEqualTo(type);
            }
        }
    }

    @Test
    void declaredColumnsAreNotGivenUpSilently() {
        List<String> warnings = new ArrayList<>();
        JsonSchema.of("{\"properties\":{\"a\":true},\"patternProperties\":{\"^x\":true}}")
                .recordType(false, warnings::add);

        assertThat(warnings).singleElement().asString().contains("each record", "patternProperties");
    }

    @Test
    void whateverTheValidatorAcceptsFitsTheColumns() {
        List<String> values = List.of("1", "1.5", "0.25", "\"a\"", "true", "null", "[]", "[1]", "[1.5,\"a\"]", "{}");
        Random random = new Random(1);
        int typed = 0;
        for (int round = 0; round < 250; round++) {
            String text = "{\"type\":\"object\",\"properties\":{\"v\":" + randomValue(random, 2) + "},"
                    + randomBranches(
                            random,
                            () -> random.nextInt(3) == 0
                                    ? "{\"required\":[\"v\"]}"
                                    : "{\"properties\":{\"v\":" + randomValue(random, 1) + "}}")
                    + '}';
            JsonSchema schema = JsonSchema.of(text);
            Struct type = (Struct) schema.recordType();
            for (String value : values) {
                Document row = Document.of("{\"v\":" + value + '}');
                if (schema.validate(row).isEmpty()) {

                    assertThat(holds(type.fields().get(0).type(), row.root().member("v")))
                            .as("%s is %s, with %s", text, type, row)
                            .isTrue();
                    typed += type.fields().get(0).type() == Scalar.JSON ? 0 : 1;
                }
            }
        }
        assertThat(typed).isGreaterThan(50);
    }

    private static boolean holds(RecordType type, Node value) {
        if (type == Scalar.JSON || value.kind() == Node.Kind.NULL) {
            return true;
        } else if (type instanceof ListOf list) {
            return value.isArray()
                    && StreamSupport.stream(value.children().spliterator(), false)
                            .allMatch(child -> holds(list.element(), child));
        } else if (value.kind() == Node.Kind.NUMBER) {
            int scale = new BigDecimal(value.toString()).scale();
            return type == Scalar.DOUBLE
                    || (type instanceof Decimal decimal
                            ? scale <= decimal.scale()
                            : type == Scalar.INT64 && scale == 0);
        }
        return value.kind().name().equals(((Scalar) type).name());
    }

    private static String randomValue(Random random, int depth) {
        List<String> leaves = List.of(
                "{}",
                "{'type':'integer'}",
                "{'type':'number'}",
                "{'type':['string','null']}",
                "{'multipleOf':0.5}",
                "{'enum':[1,1.5]}",
                "{'type':'array'}");
        return switch (random.nextInt(depth == 0 ? 1 : 4)) {
            case 0, 1 -> leaves.get(random.nextInt(leaves.size())).replace('\'', '"');
            case 2 -> "{\"type\":\"array\",\"items\":" + randomValue(random, depth - 1) + '}';
            default -> '{' + randomBranches(random, () -> randomValue(random, depth - 1)) + '}';
        };
    }

    private static String randomBranches(Random random, Supplier<String> branch) {
        List<String> forms = List.of(
                "'anyOf':[%s,%s]",
                "'oneOf':[%s,%s]",
                "'allOf':[%s,%s]",
                "'if':%s,'then':%s",
                "'if':%s,'else':%s",
                "'dependentSchemas':{'v':%s,'w':%s}");
        return forms.get(random.nextInt(forms.size())).replace('\'', '"').formatted(branch.get(), branch.get());
    }

    @Test
    void columnsThatDoubleAreStopped() {
        String levels = IntStream.range(0, 50)
                .mapToObj(i -> "'%d':{'properties':{'a':{'$ref':'#/$defs/%d'},'b':{'$ref':'#/$defs/%2$d'}}},"
                        .formatted(i, i + 1))
                .collect(joining());
        JsonSchema schema = JsonSchema.of(
                Document.of(("{'$ref':'#/$defs/0','$defs':{" + levels + "'50':true}}").replace('\'', '"')),
                Settings.DEFAULTS.with(Setting.SCHEMA_MEMORY, "1MiB"));

        assertThatThrownBy(schema::recordType).isInstanceOf(LimitExceededException.class);
    }
}
