package dev.pjs.document;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.document.JsonData.JsonNumber;
import dev.pjs.document.JsonData.JsonString;
import dev.pjs.testing.Streams;
import org.junit.jupiter.api.Test;

class ValuesTest {

    @Test
    void aPointerEscapesItsTokens() {
        JsonPointer pointer = JsonPointer.ROOT.child("x/y~1").child("").child(3);

        assertThat(pointer).hasToString("/x~1y~01//3").isEqualTo(JsonPointer.of("/x~1y~01//3"));
        assertThat(pointer.tokens()).containsExactly("x/y~1", "", "3");
        assertThat(JsonPointer.of("/a").contains(JsonPointer.of("/a/b"))).isTrue();
        assertThat(JsonPointer.of("/a").contains(JsonPointer.of("/ab"))).isFalse();
        assertThatThrownBy(() -> JsonPointer.of("/a~2")).hasMessageEndingWith("expected '~0' or '~1' at position 3");
    }

    @Test
    void dataKeepsOrderAndSpelling() {
        JsonData data = JsonData.parse("{\"b\":[1.0,{\"c\":\"\\u00e9\"}],\"a\":null}");

        assertThat(data.at("/b/1/c")).contains(new JsonString("é"));
        assertThat(data.at("/b/0")).contains(new JsonNumber("1.0"));
        assertThat(data.at("/b/2/c")).isEmpty();
        assertThat(data).isNotEqualTo(JsonData.parse("{\"a\":null,\"b\":[1.0,{\"c\":\"é\"}]}"));
        assertThatThrownBy(() -> new JsonNumber("1,2")).hasMessageContaining("not a JSON number");
    }

    @Test
    void aStringIsWrittenOnOneLineAndLosesNothing() {
        assertThat(new JsonString("\"\\\n\u001b\u2028🧭\ud83e")).hasToString("\"\\\"\\\\\\n\\u001b\\u2028🧭\\ud83e\"");
    }

    @Test
    void findsOneDuplicateAmongManyNames() {
        String wide = Streams.object(50_000, i -> "\"member_" + i + "\":0");

        assertThat(Document.of(wide).root().hasDuplicateNames()).isFalse();
        assertThat(Document.of(wide.replace("r_49999", "r_7")).root().hasDuplicateNames())
                .isTrue();
        assertThat(Document.of(wide.replace("r_49999", "r_\\u0037")).root().hasDuplicateNames())
                .isTrue();
    }
}
