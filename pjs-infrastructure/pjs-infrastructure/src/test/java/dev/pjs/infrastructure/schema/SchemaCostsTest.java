package dev.pjs.infrastructure.schema;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Document;
import dev.pjs.document.LimitExceededException;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SchemaCostsTest {
    private static final Settings TIGHT =
            Settings.DEFAULTS.with(Setting.SCHEMA_STEPS_PER_BYTE, "32").with(Setting.SCHEMA_MEMORY, "256KiB");

    private static List<Violation> validate(Settings settings, String schema, String document) {
        return JsonSchema.of(Document.of(schema.replace('\'', '"')), settings)
                .validate(Document.of(document.replace('\'', '"')));
    }

    private static void assertStopped(String setting, String schema, String document) {
        assertThatThrownBy(() -> validate(TIGHT, schema, document))
                .isInstanceOf(LimitExceededException.class)
                .hasMessageContaining(setting);
    }

    private static String many(int count, IntFunction<String> each) {
        return IntStream.range(0, count).mapToObj(each).collect(joining(","));
    }

    private static String doubling(String keyword, String last) {
        return "'$ref':'#/$defs/0','$defs':{"
                + many(
                        60,
                        i -> "'%d':{'%s':[{'$ref':'#/$defs/%d'},{'$ref':'#/$defs/%3$d'}]}".formatted(i, keyword, i + 1))
                + ",'60':" + last + "}";
    }

    @Test
    void backtrackingIsStoppedEvenIfItReadsNothing() {
        assertStopped("schema.steps_per_byte", "{'pattern':'^(.*a){30}$'}", "'" + "a".repeat(60) + "!'");
        assertStopped("schema.steps_per_byte", "{'pattern':'" + "(|)".repeat(60) + "[]'}", "''");
        assertStopped("schema.steps_per_byte", "{'pattern':'" + "$?".repeat(60) + "[]'}", "''");
        assertStopped(
                "schema.steps_per_byte", "{'patternProperties':{'^(.*a){30}$':true}}", "{'" + "a".repeat(60) + "!':1}");
    }

    @Test
    void aPatternThatRecursesTakesLongTextAndRefusesEndlessText() {
        String schema = "{'pattern':'^(a|b)*$'}";

        assertThat(validate(TIGHT, schema, "'" + "ab".repeat(10_000) + "'")).isEmpty();
        assertStopped("stack", schema, "'" + "ab".repeat(2_000_000) + "'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"anyOf", "oneOf", "allOf"})
    void choicesThatDoubleAreStopped(String keyword) {
        assertStopped("schema.steps_per_byte", "{" + doubling(keyword, "" + keyword.equals("allOf")) + "}", "1");
    }

    @Test
    void whatUnevaluatedPropertiesRemembersIsBounded() {
        String schema = "{'unevaluatedProperties':false," + doubling("allOf", "{'properties':{'a':true}}") + "}";

        assertStopped("schema.memory", schema, "{'a':1}");
    }

    @Test
    void timeEndsWhatStepsWouldAllow() {
        Settings patient = Settings.DEFAULTS.with(Setting.SCHEMA_STEPS_PER_BYTE, "1000000000");
        String schema = "{" + doubling("anyOf", "false") + "}";

        assertThatThrownBy(() -> validate(patient.with(Setting.SCHEMA_TIMEOUT, "200ms"), schema, "1"))
                .hasMessageContaining("the limit is 200 (schema.timeout)");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'$ref':'#'}",
                "{'x-priority':1,'$ref':'#/$defs/a','$defs':{'a':{'allOf':[{'$ref':'#/$defs/b'}]},'b':{'not':{'$ref':'#/$defs/a'}}}}",
                "{'$dynamicAnchor':'a','anyOf':[{'$dynamicRef':'#a'}]}"
            })
    void aLoopOfReferencesIsTheSchemasMistake(String schema) {
        assertThatThrownBy(() -> validate(TIGHT, schema, "[1]"))
                .isInstanceOf(InvalidSchemaException.class)
                .hasMessageContaining("loop");
    }

    @Test
    void theDeepestDocumentIsNoLoop() {
        assertThat(validate(TIGHT, "{'type':'array','items':{'$ref':'#'}}", "[".repeat(512) + "1" + "]".repeat(512)))
                .singleElement()
                .extracting(Violation::keyword)
                .isEqualTo("type");
    }

    @Test
    void aLongListNeedsNoMemory() {
        String schema =
                "{'items':{'properties':{'id':{'minimum':0},'of':{'$ref':'#/items'}},'unevaluatedProperties':false}}";
        String list = "[" + many(30_000, i -> "{'id':" + i + ",'of':{'id':1}}") + ",{'id':1,'x':1}]";

        assertThat(validate(TIGHT.with(Setting.SCHEMA_STEPS_PER_BYTE, "256"), schema, list))
                .extracting(violation -> violation.pointer().toString())
                .containsExactly("/30000/x");
    }

    @Test
    void whatMustBeHeldIsCounted() {
        assertStopped("schema.memory", "{'required':['a']}", "{" + many(5000, i -> "'" + i + "':0") + "}");
        assertStopped("schema.memory", "{'uniqueItems':true}", "[" + many(40_000, String::valueOf) + "]");
        assertStopped("schema.memory", "{'allOf':[" + many(2000, i -> "{'minimum':0}") + "]}", "1");
        assertStopped("schema.max_bytes", "{'title':'" + "a".repeat(1 << 20) + "'}", "1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1e999999999", "1e-999999999", "1e99999999999"})
    void aNumberOfAbsurdSizeIsNotWorkedOut(String number) {
        assertStopped("the number at '/0'", "{'items':{'multipleOf':3}}", "[" + number + "]");
    }

    @Test
    void violationsAreFewAndShort() {
        String name = "n".repeat(5000);

        assertThat(validate(TIGHT, "{'items':{'type':'null'}}", "[" + many(100_000, i -> "1") + "]"))
                .hasSize(100);
        assertThat(validate(TIGHT, "{'items':{'additionalProperties':false}}", "[{'" + name + "':1}]"))
                .singleElement()
                .satisfies(violation -> {
                    assertThat(violation.pointer()).hasToString("/0");
                    assertThat(violation.message()).hasSizeLessThan(400);
                });
    }
}
