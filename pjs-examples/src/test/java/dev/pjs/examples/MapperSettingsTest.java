package dev.pjs.examples;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.examples.MapperSettings.Lookup;
import dev.pjs.examples.MapperSettings.Scan;
import dev.pjs.infrastructure.jackson.PjsMapper;
import java.util.List;
import java.util.concurrent.SubmissionPublisher;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.slf4j.MDC;

class MapperSettingsTest {
    private final PjsMapper pjs = PjsMapper.of(new ObjectMapper());

    @Test
    void queriesAreLateValues() throws InterruptedException {
        SubmissionPublisher<Integer> noRows = new SubmissionPublisher<>();
        noRows.close();
        Lookup<Integer> total = () -> completedFuture(7);
        Scan<Integer> orders = () -> noRows;

        assertThat(MapperSettings.withQueries(pjs).gather(List.of(total, orders)))
                .hasToString("[7,[]]");
    }

    @Test
    void aSupplierSeesTheRequestsLogFields() throws InterruptedException {
        Supplier<String> requestId = () -> MDC.get("request");
        MDC.put("request", "r1");
        PjsMapper forRequest = MapperSettings.withLogFields(pjs);
        MDC.remove("request");

        assertThat(forRequest.gather(List.of(requestId))).hasToString("[\"r1\"]");
    }
}
