package dev.pjs.priority;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.testing.Streams;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RuleTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            id=high          | position 1: expected '$', the root, found 'i'
            $.id             | position 5: expected '=' and a priority, found the end
            $.=high          | position 3: expected a name or '*', found '='
            $.a[=high        | position 5: expected a quoted name, an index from 0 up, a slice or '*', found '='
            $.a[-1]=high     | position 5: expected a quoted name, an index from 0 up, a slice or '*', found '-'
            $.a[?(@.b)]=high | position 5: expected a quoted name, an index from 0 up, a slice or '*', found '?'
            $.a[0:9:2]=high  | position 8: expected ']', found ':'
            $['a=high        | position 10: expected the closing quote, found the end
            $['\\u12']=high  | position 8: expected a hexadecimal digit, found '''
            $.a b=high       | position 5: expected '.', '[' or '=', found 'b'
            $.a=urgent       | position 5: expected 0 to 255, critical, high, medium, low or background, found 'urgent'
            $.a=256          | position 5: expected 0 to 255, critical, high, medium, low or background, found '256'
            """)
    void aBadRuleIsRefusedWithItsPosition(String rule, String message) {
        assertThatThrownBy(() -> Rule.parse(rule))
                .isInstanceOf(InvalidRuleException.class)
                .hasMessage("bad rule '" + rule + "' at " + message);
    }

    @Test
    void spellingDoesNotMatter() {
        assertThat(Rule.parse(" $[ \"a\" ].*[:3]..['b\\u002d1'] = HIGH ")).isEqualTo(Rule.parse("$.a[*][0:3]..b-1=80"));
        assertThat(Rule.parse("$['a=b']=low").selector()).isEqualTo(JsonPath.parse("$['a=b']"));
    }

    @Test
    void aListOfRulesSkipsCommentsAndNamesTheLineOfAMistake() {
        assertThat(Rule.parseLines("# first screen\r\n$.a=high\r\n\r\n$.b=low"))
                .containsExactly(Rule.parse("$.a=80"), Rule.parse("$.b=25"));
        assertThatThrownBy(() -> Rule.parseLines("\n$.a=high\n$.b")).hasMessageStartingWith("line 3: bad rule '$.b'");
    }

    @Test
    void manyRulesOnManyRowsAreCheap() {
        String json = Streams.array(2000, row -> Streams.object(20, i -> "\"n" + (row + i) % 256 + "\":" + i));
        String[] rules =
                IntStream.range(0, 256).mapToObj(i -> "$..n" + i + "=" + i).toArray(String[]::new);

        assertThat(Streams.rebuild(Streams.auto(json, rules))).isEqualTo(json);
    }

    @Test
    void rulesWhoseStatesExplodeAreRefused() {
        Random random = new Random(1);
        String json = Streams.array(3000, row -> {
            StringBuilder nest = new StringBuilder();
            random.ints(60, 0, 2).forEach(i -> nest.append(i == 0 ? "{\"a\":" : "{\"b\":"));
            return nest + "0" + "}".repeat(60);
        });

        assertThatThrownBy(() -> Streams.auto(json, "$..a" + ".*".repeat(40) + "=high"))
                .isInstanceOf(InvalidRuleException.class)
                .hasMessageContaining("too costly");
    }
}
