package dev.pjs.application.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.application.request.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormatTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                   |                                                          | plain
                   | */*                                                      | plain
                   | text/html,application/xml;q=0.9,*/*;q=0.8                | plain
                   | application/json, text/event-stream                      | plain
                   | text/event-stream;q=0.1, application/json;q=0.9          | plain
                   | application/pjs+ndjson;q=0, */*                          | plain
                   | application/pjs+ndjson, application/json                 | application/pjs+ndjson
                   | */*, Application/X-NDJSON; charset=utf-8                 | application/x-ndjson
                   | application/x-ndjson;q=0.2, text/event-stream; q=0.9     | text/event-stream
                   | application/json;q=0, */*                                | application/pjs+ndjson
                   | text/*                                                   | text/event-stream
            json   | text/event-stream                                        | application/json
            ndjson | text/html                                                | application/pjs+ndjson
            """)
    void honoursTheFormatAndThenTheWeights(String format, String accept, String chosen) {
        assertThat(Format.negotiate(format, accept).map(Format::mediaType).orElse("plain"))
                .isEqualTo(chosen);
    }

    @Test
    void refusesWhatItCannotOffer() {
        assertThatThrownBy(() -> Format.negotiate(null, "text/html, */*;q=0"))
                .isInstanceOfSatisfying(
                        Problem.class, problem -> assertThat(problem.status()).isEqualTo(406));
        assertThatThrownBy(() -> Format.negotiate("xml", null))
                .hasMessage("format: 'xml' (expected ndjson, sse or json)");
    }
}
