package dev.pjs.infrastructure.schema;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pjs.application.record.RecordType.Logical;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The keywords by which a schema declares a logical type. The formats without a zone are from OpenAPI's registry. */
final class StringFormats {
    private static final String UNIT = "x-unit";
    private static final String NANOSECONDS = "ns";

    private StringFormats() {}

    static @Nullable Logical typeOf(JsonNode schema) {
        Logical type = switch (schema.path("format").asText()) {
            case "date" -> Logical.DATE;
            case "time", "time-local" -> Logical.TIME;
            case "date-time" -> Logical.TIMESTAMP;
            case "date-time-local" -> Logical.LOCAL_TIMESTAMP;
            case "uuid" -> Logical.UUID;
            case "byte" -> Logical.BINARY;
            default -> schema.path("contentEncoding").asText().equals("base64") ? Logical.BINARY : null;
        };
        return type != null && schema.path(UNIT).asText().equals(NANOSECONDS) ? type.inNanos() : type;
    }

    /** The members of a schema from which {@link #typeOf} gives this type. */
    static String keywords(Logical type) {
        String keyword = switch (type) {
            case DATE -> "\"format\": \"date\"";
            case TIME, TIME_NANOS -> "\"format\": \"time-local\"";
            case TIMESTAMP, TIMESTAMP_NANOS -> "\"format\": \"date-time\"";
            case LOCAL_TIMESTAMP, LOCAL_TIMESTAMP_NANOS -> "\"format\": \"date-time-local\"";
            case UUID -> "\"format\": \"uuid\"";
            case BINARY -> "\"contentEncoding\": \"base64\"";
        };
        return type.isNanos() ? keyword + ", \"" + UNIT + "\": \"" + NANOSECONDS + '"' : keyword;
    }
}
