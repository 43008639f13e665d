package dev.pjs.examples;

import dev.pjs.infrastructure.jackson.PjsMapper;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import org.slf4j.MDC;

/** Teaches a {@link PjsMapper} a program's own late types, and carries a request's log fields to its suppliers. */
public final class MapperSettings {
    /** A query of the program's database library that gives one result. */
    public interface Lookup<T> {
        CompletionStage<T> execute();
    }

    /** One that gives rows. */
    public interface Scan<T> {
        Flow.Publisher<T> rows();
    }

    private MapperSettings() {}

    /** Call this once, and share the result. */
    public static PjsMapper withQueries(PjsMapper pjs) {
        return pjs.withLateValue(Lookup.class, (Lookup<?> lookup) -> lookup.execute())
                .withLateItems(Scan.class, (Scan<?> scan) -> scan.rows());
    }

    /** Call this for each request, on its thread. */
    public static PjsMapper withLogFields(PjsMapper pjs) {
        Map<String, String> fields = MDC.getCopyOfContextMap();
        return pjs.withContext(task -> () -> {
            Map<String, String> before = MDC.getCopyOfContextMap();
            MDC.setContextMap(fields);
            try {
                task.run();
            } finally {
                MDC.setContextMap(before);
            }
        });
    }
}
