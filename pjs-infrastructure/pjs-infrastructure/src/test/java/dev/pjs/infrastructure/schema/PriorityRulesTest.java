package dev.pjs.infrastructure.schema;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.priority.Rule;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In these schemas, {@code @} stands for {@code "x-priority":}. */
class PriorityRulesTest {

    private static List<Rule> rules(String schema) {
        return JsonSchema.of(schema.replace("@", "\"x-priority\":")).rules();
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " | ", quoteCharacter = '`', textBlock = """
            {@"low","properties":{"a":{@7},"v1.2":{@"8"},"q\\"'":{@9}}} | $=low $.a=7 $['v1.2']=8 $['q"\\'']=9
            {"type":"array","items":{@1}} | $[*]=1
            {"prefixItems":[{@1},true],"items":{@2}} | $[0]=1 $[2:]=2
            {"$schema":"http://json-schema.org/draft-07/schema#","items":[{@1}],"additionalItems":{@2}} | $[0]=1 $[1:]=2
            {"additionalProperties":{"properties":{"a":{@1}}}} | $.*.a=1
            {"properties":{"a":{"$ref":"#/$defs/d"},"b":{"$ref":"#n",@2}},"$defs":{"d":{"$anchor":"n",@1}}} | $.a=1 $.b=2
            {"properties":{"a":{"$id":"urn:a","$ref":"#/$defs/d","$defs":{"d":{@1}}}},"$defs":{"d":{@2}}} | $.a=1
            {"properties":{"a":{@3}},"allOf":[{"properties":{"a":{@1},"b":{@2}}}]} | $.b=2 $.a=3
            {"oneOf":[{"items":{@1}},{"if":true,"then":{"properties":{"a":{@2}}}}]} | $[0:]=1 $.a=2
            {"properties":{"x-priority":{"default":{@1}},"a":{@2}},"$defs":{"unused":{@3}}} | $.a=2
            {"properties":{"a":{@1},"kids":{"type":"array","items":{"$ref":"#"}}}} | $.a=1 $..kids[*].a=1
            {"properties":{"t":{"properties":{"l":{"$ref":"#/properties/t"},"r":{"$ref":"#/properties/t"},"a":{@1}}}}} | $.t..l.a=1 $.t..r.a=1 $.t.a=1
            """)
    void becomeRules(String schema, String expected) {
        assertThat(rules(schema)).isEqualTo(Rule.parseLines(expected.replace(' ', '\n')));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " | ", quoteCharacter = '`', textBlock = """
            {"properties":{"a":{@"urgent"}}} | at '/properties/a/x-priority'
            {"items":{@256}} | 256
            {"patternProperties":{"^a":{@1}}} | at '/patternProperties/^a': no selector
            {"properties":{"a":true},"additionalProperties":{@1}} | at '/additionalProperties': no selector
            """)
    void oneThatCannotIsRefused(String schema, String message) {
        assertThatThrownBy(() -> rules(schema))
                .isInstanceOf(InvalidSchemaException.class)
                .hasMessageContaining(message);
    }

    @Test
    void pathsThatDoubleCostNothingUnlessTheyLeadToAPriority() {
        String levels = IntStream.range(0, 50)
                .mapToObj(i -> "\"%d\":{\"prefixItems\":[{\"$ref\":\"#/$defs/%d\"},{\"$ref\":\"#/$defs/%2$d\"}]},"
                        .formatted(i, i + 1))
                .collect(joining());
        String schema = "{@1,\"$ref\":\"#/$defs/0\",\"$defs\":{" + levels + "\"50\":{%s}}}";

        assertThat(rules(schema.formatted(""))).containsExactly(Rule.parse("$=1"));
        assertThatThrownBy(() -> rules(schema.formatted("@2"))).hasMessageContaining("max_rules");
    }
}
