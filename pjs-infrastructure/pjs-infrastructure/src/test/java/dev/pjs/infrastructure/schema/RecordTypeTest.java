package dev.pjs.infrastructure.schema;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Document;
import dev.pjs.document.LimitExceededException;
import dev.pjs.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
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
            {"oneOf":[{"properties":{"k":{"const":"a"},"x":{"type":"integer"}}},{"properties":{"k":{"const":"b"},"x":{"type":"string"},"y":{"const":1.5}}}]} | struct<k: string, x: json, y: double>
            {"type":"object","if":true,"then":{"properties":{"a":{"type":"string"}}}} | struct<a: string>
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
