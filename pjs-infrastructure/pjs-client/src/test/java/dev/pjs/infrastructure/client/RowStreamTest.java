package dev.pjs.infrastructure.client;

import static dev.pjs.infrastructure.client.MockServer.CLIENT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.document.Limits;
import dev.pjs.infrastructure.client.PjsException.Kind;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RowStreamTest {
    private static final String LINES = "application/x-ndjson";

    @Test
    void rowsAreBoundOneALine() {
        String wide = "ž".repeat(20_000);
        try (MockServer server =
                new MockServer(MockServer.text(200, LINES, "\"a\"\r\n\r\n \nnull\n\"" + wide + "\""))) {
            assertThat(CLIENT.records(server.url(), String.class)).containsExactly("a", null, wide);
            assertThat(server.requests.get(0).headers().get("Accept")).containsExactly(LINES);
        }
    }

    @Test
    void anEndlessStreamIsReadAsFarAsItIsTakenAndClosingEndsIt() throws InterruptedException {
        CountDownLatch left = new CountDownLatch(1);
        try (MockServer server = new MockServer(exchange -> {
            OutputStream out = MockServer.begin(exchange, LINES);
            try {
                for (long n = 0; ; n++) {
                    MockServer.send(out, List.of(String.valueOf(n)));
                }
            } catch (IOException gone) {
                left.countDown();
            }
        })) {
            try (Stream<Long> rows = CLIENT.records(server.url(), long.class)) {
                assertThat(rows.limit(1000).mapToLong(n -> n).sum()).isEqualTo(499_500);
            }
            left.await();
        }
    }

    @Test
    void d5_aRowIsThereWhileTheServerWaitsAndSilenceTimesOut() {
        try (MockServer server = new MockServer(exchange -> {
            MockServer.send(MockServer.begin(exchange, LINES), List.of("1"));
            new CountDownLatch(1).await();
        })) {
            try (Stream<Integer> rows = CLIENT.records(server.url(), Integer.class)) {
                assertThat(rows.iterator().next()).isEqualTo(1);
            }
            PjsClient hasty =
                    PjsClient.builder().idleTimeout(Duration.ofMillis(100)).build();
            assertThatThrownBy(() -> hasty.records(server.url(), Integer.class).toList())
                    .hasFieldOrPropertyWithValue("kind", Kind.TIMEOUT);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1~{"a":                         | TRUNCATED | ended within row 2
            1~oops~2~                       | PROTOCOL  | row 2 is not JSON
            1~{"pjs_aborted":"row 2: bad"   | SERVER    | row 2: bad
            1~"x"~                          | BINDING   | "/1" is no java.lang.Integer
            1~"more than forty bytes are in this one row, by far" | LIMIT | the limit is 40
            """)
    void d1_aStreamThatIsNotWholeFailsAfterItsGoodRows(String body, Kind kind, String message) {
        PjsClient client = PjsClient.builder()
                .limits(Limits.DEFAULT.withMaxDocumentBytes(40))
                .build();
        List<Integer> seen = new ArrayList<>();
        try (MockServer server = new MockServer(MockServer.text(200, LINES, body.replace('~', '\n')))) {
            Iterator<Integer> rows = client.records(server.url(), Integer.class).iterator();

            assertThatThrownBy(() -> rows.forEachRemaining(seen::add))
                    .hasMessageContaining(message)
                    .hasFieldOrPropertyWithValue("kind", kind);
            assertThatThrownBy(rows::hasNext).hasMessageContaining(message);
            assertThat(seen).containsExactly(1);
        }
    }

    @Test
    void framesAreNotTakenForRows() {
        try (MockServer server = new MockServer(MockServer.frames(List.of("{}")))) {
            assertThatThrownBy(() -> CLIENT.records(server.url(), Object.class).toList())
                    .hasMessageContaining("expected JSON Lines");
        }
    }
}
