package dev.pjs.infrastructure.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.pjs.document.Document;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JsonSchemaTest {

    private static List<String> violations(String schema, String document) {
        return JsonSchema.of(schema).validate(Document.of(document)).stream()
                .map(violation -> violation.keyword() + '@' + violation.pointer())
                .toList();
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " | ", quoteCharacter = '`', textBlock = """
            {"maximum":9007199254740992} | 9007199254740992 | 9007199254740993
            {"type":"integer","maximum":5} | 5.0 | 1e30
            {"type":"integer","minimum":0} | 18446744073709551616 | -18446744073709551616
            {"exclusiveMinimum":0} | 1e-400 | -0.0
            {"exclusiveMaximum":1e400} | 9e399 | 10e399
            {"maximum":0.1} | 0.10 | 0.10000000000000000001
            {"multipleOf":0.01} | 0.07 | 0.075
            {"multipleOf":2} | 9007199254740994 | 9007199254740993
            {"multipleOf":2e-400} | 4e-400 | 3e-400
            {"type":"integer"} | 1.5e1 | 1.00000000000000000001
            {"const":{"a":[1,2.50],"b":null}} | {"b":null,"a":[1.0,25e-1]} | {"b":null,"a":[1.0,2.51]}
            {"enum":["1",[100],null]} | [1e2] | 1
            {"enum":[0,"a"]} | "\\u0061" | false
            {"uniqueItems":true} | [9007199254740992,9007199254740993,"1",1,[1],[[1]]] | [1,2,1.0]
            {"uniqueItems":true} | {"a":1,"b":1} | [{"a":1,"b":2},0,{"b":2,"a":1}]
            {"uniqueItems":true} | [] | [null,null]
            {"maxLength":1} | "🧭" | "ab"
            {"properties":{"k":{"type":"string"}}} | {"k":1,"\\u006b":"x"} | {"k":"x","k":1}
            {"format":"email","x-other":1,"minLength":1} | "nobody" | ""
            {"oneOf":[{"minimum":2},{"maximum":5}]} | 6 | 3
            {"not":{"anyOf":[{"type":"null"},{"minimum":3}]}} | 2 | 3
            {"contains":{"const":1},"minContains":2} | [1,0,1] | [1,0]
            {"contains":{"const":1},"maxContains":1} | [1,0] | [1,0,1]
            {"contains":{"const":1},"minContains":0,"maxContains":0} | [0] | [1]
            {"contains":{"const":1},"minContains":2,"maxContains":1} | "no array" | [1,1]
            {"maxContains":0,"maxItems":1} | [1] | [1,2]
            {"if":{"required":["a"]},"then":{"required":["b"]}} | {"c":1} | {"a":1}
            {"anyOf":[{"properties":{"a":true}},{"properties":{"b":true}}],"unevaluatedProperties":false} | {"a":1,"b":2} | {"a":1,"c":2}
            {"anyOf":[{"properties":{"a":{"type":"null"}}},true],"unevaluatedProperties":false} | {"a":null} | {"a":1}
            {"allOf":[{"properties":{"a":true}},{"properties":{"b":{"$ref":"#"}}}],"unevaluatedProperties":false} | {"a":1,"b":{"a":1}} | {"b":{"c":1}}
            {"prefixItems":[true],"unevaluatedItems":false} | [1] | [1,2]
            {"$ref":"#n","$defs":{"a":{"$anchor":"n","type":"null"}}} | null | 1
            {"$id":"https://shop.test/a","$ref":"b","$defs":{"x":{"$id":"b","type":"null"}}} | null | 1
            {"$dynamicAnchor":"n","type":"array","items":{"$dynamicRef":"#n"}} | [[],[[]]] | [[1]]
            {"$ref":"https://json-schema.org/draft/2020-12/schema"} | {"type":"null"} | {"type":"nil"}
            {"$schema":"http://json-schema.org/draft-07/schema#","items":[{"multipleOf":0.01}]} | [0.07,0.001] | [0.001]
            {"$schema":"https://json-schema.org/draft/2019-09/schema","dependentRequired":{"a":["b"]}} | {} | {"a":1}
            """)
    void acceptsOneAndRefusesTheOther(String schema, String valid, String invalid) {
        assertThat(violations(schema, valid)).isEmpty();
        assertThat(violations(schema, invalid)).isNotEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " | ", quoteCharacter = '`', textBlock = """
            ^a+$ | aa | aa\\n
            ^(?!tmp)(?<w>\\\\w+?)(?<=[a-z]{2})-\\\\k<w>$ | ab-ab | tmp-tmp
            ^[[\\\\]&&]{2,}$ | [&] | a
            ^\\\\s[^\\\\s]\\\\S$ | \\u00a0ab | \\u00a0\\ufeffb
            ^\\\\p{Letter}[\\\\p{Lu}]\\\\P{Letter}$ | žŽ1 | žž1
            ^\\\\p{Alpha}$ | é | 1
            \\\\bcat\\\\b | caté | cats
            a\\\\B | ab | aé
            ^\\\\cj[\\\\cj]$ | \\n\\n | **
            ^[^\\\\0-\\\\x1f]$ | a | \\u0000
            ^(?<first_name>.)\\\\k<first_name>$ | aa | ab
            ^[\\\\p{White_Space}]\\\\P{Lower}$ | \\u00a0É | \\u00a0é
            ^[^\\\\P{Script=Greek}]\\\\p{gc=Letter}$ | αa | aa
            ^[^]{id}.$ | \\n{id}\\u0085 | \\n{id}\\n
            ^\\\\u{1F9ED}(a|b|)\\\\(\\\\?$ | 🧭(? | 🧭c(?
            """)
    void patternsMeanWhatTheyDoInEcmaScript(String pattern, String matching, String other) {
        acceptsOneAndRefusesTheOther("{\"pattern\":\"" + pattern + "\"}", '"' + matching + '"', '"' + other + '"');
    }

    @Test
    void eachViolationPointsAtItsValue() {
        String schema = """
                {"required":["id"],"additionalProperties":false,
                 "properties":{"x/y~z":{"items":{"type":"string"}},"":{"const":1}}}""";

        assertThat(violations(schema, "{\"x/y~z\":[\"a\",2],\"\":0,\"tab\\t\":1}"))
                .containsExactlyInAnyOrder("required@", "type@/x~1y~0z/1", "const@/", "additionalProperties@/tab\t");
    }

    @Test
    void aFailedChoiceIsReportedByTheBranchThatWasMeant() {
        String schema = """
                {"items":{"oneOf":[{"type":"null"},
                  {"type":"object","properties":{"kind":{"const":"dot"},"r":{"minimum":0}}},
                  {"type":"object","properties":{"kind":{"const":"box"},"w":{"minimum":0}}}]}}""";

        assertThat(violations(schema, "[{\"kind\":\"box\",\"w\":-1,\"r\":-1},{\"kind\":\"egg\"},null]"))
                .containsExactly("minimum@/0/w", "oneOf@/1");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " | ", quoteCharacter = '`', textBlock = """
            7 | at '': integer found
            {"properties":{"a":{"type":"text"}}} | at '/properties/a/type'
            {"minimum":"3"} | at '/minimum': string found, number expected
            {"multipleOf":0} | at '/multipleOf'
            {"pattern":"(a"} | pattern '(a' is not a regular expression
            {"patternProperties":{"[a":true}} | a character class is not closed
            {"pattern":"\\\\p{Dash}"} | the Unicode property Dash is not supported
            {"pattern":"^{2000000000}"} | above 99999
            {"properties":{"a":{"$ref":"#/$defs/gone"}}} | /$defs/gone cannot be resolved
            {"$ref":"#gone"} | gone
            {"$ref":"#/x","x":{"minimum":"3"}} | minimum
            {"$schema":"http://json-schema.org/draft-04/schema#"} | expected 2020-12
            {"$ref":"other.json"} | no reference is ever fetched
            {"$ref":"other.yaml"} | no reference is ever fetched
            {"$ref":"classpath:draft/2020-12/schema"} | no reference is ever fetched
            {"$ref":"resource:jsv-messages.properties"} | no reference is ever fetched
            """)
    void aBadSchemaIsRefusedWithItsMistake(String schema, String message) {
        assertThatThrownBy(() -> JsonSchema.of(schema))
                .isInstanceOf(InvalidSchemaException.class)
                .hasMessageContaining(message);
    }

    /** The validator would choose its YAML reader by such a name, and that reader's library is excluded. */
    @Test
    void aSchemaMayHaveAnIdThatEndsInYaml() {
        JsonSchema schema = JsonSchema.of("""
                {"$id":"urn:a.yaml","$ref":"urn:b.yml","$defs":{"b":{"$id":"urn:b.yml","type":"string"}}}""");

        assertThat(schema.validate(Document.of("1")))
                .extracting(Violation::keyword)
                .containsExactly("type");
    }

    @Test
    void noReferenceIsFetchedThoughItCouldBe(@TempDir Path folder) throws IOException {
        AtomicInteger requests = new AtomicInteger();
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            requests.incrementAndGet();
            exchange.sendResponseHeaders(404, -1);
        });
        server.start();
        try {
            String url = "http://127.0.0.1:" + server.getAddress().getPort() + "/s.json";
            String file =
                    Files.writeString(folder.resolve("s.json"), "true").toUri().toString();
            for (String place : List.of(url, file)) {
                for (String form : List.of(
                        "{'$ref':'@'}",
                        "{'$dynamicRef':'@#a'}",
                        "{'$schema':'@'}",
                        "{'items':{'$id':'urn:x','$schema':'@'}}",
                        "{'id':'@','$ref':'#/absent'}",
                        "{'$id':'@.d/','$ref':'../s.json'}")) {
                    assertThatThrownBy(() -> violations(form.replace('\'', '"').replace("@", place), "1"), form)
                            .isInstanceOf(InvalidSchemaException.class)
                            .hasMessageContaining("s.json");
                }
            }
        } finally {
            server.stop(0);
        }
        assertThat(requests).hasValue(0);
    }
}
