package dev.pjs.frame;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.Pjs;
import dev.pjs.document.Document;
import dev.pjs.testing.Streams;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullAndEmptySource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@link Plan#resume} takes whatever a client sends as its last event id. */
class ResumeFromHeaderTest {
    private final Plan plan = Pjs.of("$.a=high", "$.b=low").plan(Document.of("{\"a\":1,\"b\":2}"));
    private final List<String> all = Streams.lines(plan);

    @ParameterizedTest
    @NullAndEmptySource
    @ValueSource(strings = {"other:1", "other:end"})
    void aFirstRequestAndAnotherStreamsIdGetAllFrames(String lastEventId) {
        assertThat(Streams.lines(plan.resume(lastEventId))).isEqualTo(all);
    }

    @Test
    void thePlansOwnIdGetsWhatFollows() {
        assertThat(Streams.lines(plan.resume(plan.id() + ":1"))).isEqualTo(all.subList(2, all.size()));
        assertThat(Streams.lines(plan.resume(plan.id() + ":end"))).containsExactly(all.get(all.size() - 1));
    }

    @Test
    void otherTextIsRefused() {
        assertThatThrownBy(() -> plan.resume("soon")).hasMessageContaining("expected ID:SEQ");
    }
}
