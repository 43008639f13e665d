package dev.pjs.infrastructure.client;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import dev.pjs.document.Document;
import dev.pjs.document.JsonData;
import dev.pjs.document.JsonData.JsonString;
import dev.pjs.infrastructure.client.PjsException.Kind;
import java.io.IOException;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/** Binds a value's JSON to the user's type. Jackson reads the original text, so numbers are not rounded on the way. */
final class ValueBinder {
    private final @Nullable ObjectMapper userMapper;

    ValueBinder(@Nullable ObjectMapper userMapper) {
        this.userMapper = userMapper;
    }

    /** Null for a JSON {@code null}. */
    @Nullable
    Object bind(Document value, Type type, String pointer) {
        if (type.equals(JsonData.class)) {
            return JsonData.of(value.root());
        }
        ObjectMapper mapper = userMapper != null ? userMapper : DefaultMapper.MAPPER;
        try {
            return mapper.readValue(value.root().toByteArray(), mapper.constructType(type));
        } catch (IOException | NumberFormatException mismatch) {
            String reason =
                    String.valueOf(mismatch.getMessage()).replaceFirst("\n at \\[Source: [^\n]*?column: \\d+]", "");
            throw new PjsException(
                    Kind.BINDING, new JsonString(pointer) + " is no " + type.getTypeName() + ": " + reason, mismatch);
        }
    }

    /** Made on first use, so that a program which binds nothing does not load Jackson. */
    private static final class DefaultMapper {
        // The client's own limits have bounded the document already.
        private static final StreamReadConstraints UNLIMITED_STRINGS = StreamReadConstraints.builder()
                .maxStringLength(Integer.MAX_VALUE)
                .maxNameLength(Integer.MAX_VALUE)
                .build();

        static final ObjectMapper MAPPER = JsonMapper.builder(JsonFactory.builder()
                        .streamReadConstraints(UNLIMITED_STRINGS)
                        .build())
                .addModules(new JavaTimeModule(), new Jdk8Module())
                .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES, DeserializationFeature.ACCEPT_FLOAT_AS_INT)
                .enable(
                        DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS,
                        DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
                .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
                .build();
    }
}
