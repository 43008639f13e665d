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

/** Turns a value's JSON into the user's type. Jackson reads the source's own spelling, so no number is rounded before. */
final class Binding {
    private final @Nullable ObjectMapper given;

    Binding(@Nullable ObjectMapper given) {
        this.given = given;
    }

    /** Null for a JSON {@code null}. */
    @Nullable
    Object bind(Document value, Type type, String pointer) {
        if (type.equals(JsonData.class)) {
            return JsonData.of(value.root());
        }
        ObjectMapper mapper = given != null ? given : Usual.MAPPER;
        try {
            return mapper.readValue(value.root().toByteArray(), mapper.constructType(type));
        } catch (IOException | NumberFormatException misfit) {
            String reason =
                    String.valueOf(misfit.getMessage()).replaceFirst("\n at \\[Source: [^\n]*?column: \\d+]", "");
            throw new PjsException(
                    Kind.BINDING, new JsonString(pointer) + " is no " + type.getTypeName() + ": " + reason, misfit);
        }
    }

    /** Made on first use, so that a program which binds nothing does not load Jackson. */
    private static final class Usual {
        // The client's own limits have bounded the document already.
        private static final StreamReadConstraints LONG_TEXTS = StreamReadConstraints.builder()
                .maxStringLength(Integer.MAX_VALUE)
                .maxNameLength(Integer.MAX_VALUE)
                .build();

        static final ObjectMapper MAPPER = JsonMapper.builder(
                        JsonFactory.builder().streamReadConstraints(LONG_TEXTS).build())
                .addModules(new JavaTimeModule(), new Jdk8Module())
                .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES, DeserializationFeature.ACCEPT_FLOAT_AS_INT)
                .enable(
                        DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS,
                        DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
                .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
                .build();
    }
}
