package dev.pjs.infrastructure.record.source;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.DateSerializer;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializerBase;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import dev.pjs.application.record.RecordType;
import java.io.IOException;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * All use of Jackson 2 begins here, so that a program which reads only JSON text, or brings a binding of its own, does not
 * load it.
 */
public final class JacksonObjects {
    /** The form in which Jackson writes a {@code Date}, with as many more digits as a value has. */
    private static final DateTimeFormatter TIMESTAMP = new DateTimeFormatterBuilder()
            .appendPattern("uuuu-MM-dd'T'HH:mm:ss")
            .appendFraction(ChronoField.NANO_OF_SECOND, 3, 9, true)
            .appendOffset("+HH:MM:ss", "+00:00")
            .toFormatter(Locale.ROOT);

    // NaN is written bare, so that validation rejects it. By default Jackson would turn it into a string.
    private static final ObjectMapper DEFAULT_MAPPER = JsonMapper.builder()
            .addModules(new JavaTimeModule(), new Jdk8Module(), sqlTimes())
            .disable(SerializationFeature.WRITE_DATES_AS_TIMESTAMPS, SerializationFeature.WRITE_DURATIONS_AS_TIMESTAMPS)
            .disable(JsonWriteFeature.WRITE_NAN_AS_STRINGS)
            .build();

    private JacksonObjects() {}

    static byte[] toJson(@Nullable Object object, ReadOptions readOptions) throws IOException {
        return mapper(readOptions).writeValueAsBytes(object);
    }

    /** The schema of what is written for a Java type. */
    public static RecordType schema(Class<?> type, ReadOptions readOptions, boolean logicalTypes) {
        return JavaSchema.of(type, mapper(readOptions), logicalTypes);
    }

    private static ObjectMapper mapper(ReadOptions readOptions) {
        return readOptions.mapper != null ? readOptions.mapper : DEFAULT_MAPPER;
    }

    /**
     * Jackson cuts a JDBC timestamp to milliseconds and moves it to UTC, and cuts a time to seconds. Drivers make both in
     * the JVM's zone, so a timestamp with that zone's offset keeps the database's clock time as well as the instant.
     */
    private static SimpleModule sqlTimes() {
        return new SimpleModule()
                .addSerializer(java.sql.Timestamp.class, new ExactTimestamps())
                .addSerializer(java.sql.Time.class, new ToStringSerializerBase(java.sql.Time.class) {
                    private static final long serialVersionUID = 1;

                    @Override
                    @SuppressWarnings("JavaUtilDate") // only getTime has the milliseconds
                    public String valueToString(Object value) {
                        java.sql.Time time = (java.sql.Time) value;
                        int nanos = Math.floorMod(time.getTime(), 1000) * 1_000_000;
                        return DateTimeFormatter.ISO_LOCAL_TIME.format(
                                time.toLocalTime().withNano(nanos));
                    }
                });
    }

    /** A property with a {@code JsonFormat} of its own gets Jackson's serialiser back, from the superclass. */
    private static final class ExactTimestamps extends DateSerializer {
        private static final long serialVersionUID = 1;

        @Override
        @SuppressWarnings("JavaUtilDate")
        public void serialize(java.util.Date value, JsonGenerator out, SerializerProvider provider) throws IOException {
            out.writeString(TIMESTAMP.format(value.toInstant().atZone(ZoneId.systemDefault())));
        }
    }
}
