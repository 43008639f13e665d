package dev.pjs.infrastructure.client;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import java.io.IOException;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/** Reads values with Jackson 2. A program that has another binding, or binds nothing, never loads this class. */
final class Jackson2Reader implements ValueBinder.Reader {
    private final ObjectMapper mapper;

    Jackson2Reader(ObjectMapper mapper) {
        this.mapper = mapper;
    }

    static ValueBinder.Reader withDefaultMapper() {
        return DefaultMapper.READER;
    }

    @Override
    public @Nullable Object read(byte[] json, Type type) throws IOException {
        return mapper.readValue(json, mapper.constructType(type));
    }

    /** Made on first use. */
    private static final class DefaultMapper {
        // The client's own limits have bounded the document already.
        private static final StreamReadConstraints UNLIMITED_STRINGS = StreamReadConstraints.builder()
                .maxStringLength(Integer.MAX_VALUE)
                .maxNameLength(Integer.MAX_VALUE)
                .build();

        static final Jackson2Reader READER = new Jackson2Reader(JsonMapper.builder(JsonFactory.builder()
                        .streamReadConstraints(UNLIMITED_STRINGS)
                        .build())
                .addModules(new JavaTimeModule(), new Jdk8Module())
                .disable(
                        DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES,
                        DeserializationFeature.ACCEPT_FLOAT_AS_INT,
                        DeserializationFeature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE)
                .enable(
                        DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS,
                        DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
                .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
                .build());
    }
}
