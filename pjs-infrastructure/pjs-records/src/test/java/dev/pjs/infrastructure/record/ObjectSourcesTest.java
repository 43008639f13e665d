package dev.pjs.infrastructure.record;

import static dev.pjs.infrastructure.record.Texts.ndjson;
import static dev.pjs.infrastructure.record.Texts.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import dev.pjs.application.record.RecordException;
import dev.pjs.document.Document;
import dev.pjs.infrastructure.record.source.JacksonObjects;
import dev.pjs.infrastructure.record.source.PublisherSource;
import dev.pjs.infrastructure.record.source.ReadOptions;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.concurrent.SubmissionPublisher;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ObjectSourcesTest {
    record Sale(long saleId, BigDecimal total) {}

    record Dated(Instant at, Optional<String> note) {}

    @SuppressWarnings("ArrayRecordComponent")
    record Everything(
            @JsonProperty("key") UUID id,
            @JsonIgnore int hidden,
            boolean flag,
            Float ratio,
            BigInteger huge,
            @JsonFormat(shape = JsonFormat.Shape.STRING) long asText,
            DayOfWeek day,
            LocalDate date,
            Dated dated,
            byte[] blob,
            List<List<Sale>> sales,
            Map<String, Integer> counts,
            Object anything,
            List<Everything> children,
            @JsonUnwrapped Sale flat) {}

    @Test
    void objectsAreWrittenAsJacksonWritesThemAndJsonAsItIs() throws IOException {
        List<Object> rows = Arrays.asList(
                new Sale(1, new BigDecimal("19.90")),
                new Dated(Instant.EPOCH, Optional.of("x")),
                null,
                Document.of("[ 1e400 ]"));

        assertThat(ndjson(Records.of(rows.iterator())))
                .isEqualTo(
                        "{\"saleId\":1,\"total\":19.90}\n{\"at\":\"1970-01-01T00:00:00Z\",\"note\":\"x\"}\nnull\n[1e400]\n");
        assertThatThrownBy(() -> ndjson(Records.of(List.of(1.0, Double.NaN))))
                .isInstanceOf(RecordException.class)
                .hasMessageContainingAll("row 2", "JSON has no NaN");
    }

    @Test
    void aJavaTypeDeclaresWhatJacksonWillWrite() {
        assertThat(JacksonObjects.schema(Everything.class, new ReadOptions(), false))
                .hasToString(
                        "struct<key: string, flag: boolean, ratio: double, huge: decimal(38, 0), asText: string, day: string,"
                                + " date: string, dated: struct<at: string, note: string>, blob: string,"
                                + " sales: list<list<struct<saleId: int64, total: decimal(38, 18)>>>, counts: json, anything: json,"
                                + " children: list<json>, saleId: int64, total: decimal(38, 18)>");
    }

    @Test
    void d4_noRowsWithASchemaStillHaveTheirColumns() throws IOException {
        ObjectMapper snake = new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);

        assertThat(write(Records.of(Stream.empty()).schema(Sale.class).mapper(snake), RecordFormats.csv()))
                .isEqualTo("sale_id,total\r\n");
    }

    @Test
    void aStreamIsClosedOnceHoweverItEndsAndIsNotReadTwice() throws IOException {
        AtomicInteger closed = new AtomicInteger();
        Records whole = Records.of(Stream.of(1).onClose(closed::incrementAndGet));

        assertThat(ndjson(whole)).isEqualTo("1\n");
        assertThatThrownBy(() -> ndjson(whole)).hasMessage("this source can be read only once");
        assertThatThrownBy(() -> ndjson(Records.of(Stream.of(Double.NaN).onClose(closed::incrementAndGet))))
                .isInstanceOf(RecordException.class);
        assertThatThrownBy(() -> Records.of(Stream.of(1).onClose(closed::incrementAndGet))
                        .writeTo(Path.of("x.unknown")))
                .hasMessageContaining("the name does not tell the format");
        Records.of(Stream.of(1).onClose(closed::incrementAndGet)).close();

        assertThat(closed).hasValue(4);
    }

    @Test
    void aPublisherOnAnotherThreadGivesEveryRecordOrItsFailure() throws IOException {
        assertThat(ndjson(Records.of(publishing(null)))).hasLineCount(5000).endsWith("\n4999\n");
        assertThatThrownBy(() -> ndjson(Records.of(publishing(new IOException("lost")))))
                .hasMessage("lost");
    }

    @Test
    void demandFollowsTheWriterAndItsFailureCancels() {
        AtomicInteger requested = new AtomicInteger();
        AtomicBoolean cancelled = new AtomicBoolean();
        Flow.Publisher<Integer> endless = subscriber -> subscriber.onSubscribe(new Flow.Subscription() {
            @Override
            public void request(long count) {
                for (long i = 0; i < count; i++) {
                    subscriber.onNext(requested.incrementAndGet());
                }
            }

            @Override
            public void cancel() {
                cancelled.set(true);
            }
        });
        OutputStream gone = new OutputStream() {
            @Override
            public void write(int b) throws IOException {
                throw new IOException("gone");
            }
        };

        assertThatThrownBy(() -> Records.of(endless).flushEvery(100).writeTo(gone, RecordFormats.ndjson()))
                .hasMessage("gone");
        assertThat(requested).hasValueBetween(1, 100 + PublisherSource.PREFETCH);
        assertThat(cancelled).isTrue();
    }

    private static Flow.Publisher<Integer> publishing(Throwable failure) {
        return subscriber -> {
            SubmissionPublisher<Integer> publisher = new SubmissionPublisher<>();
            publisher.subscribe(subscriber);
            var unused = CompletableFuture.runAsync(() -> {
                IntStream.range(0, 5000).forEach(publisher::submit);
                if (failure == null) {
                    publisher.close();
                } else {
                    publisher.closeExceptionally(failure);
                }
            });
        };
    }
}
