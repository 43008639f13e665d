package dev.pjs.infrastructure.client;

import dev.pjs.document.Document;
import dev.pjs.document.JsonData;
import dev.pjs.document.JsonData.JsonString;
import dev.pjs.infrastructure.client.PjsException.Kind;
import java.io.IOException;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/** Binds a value's JSON to the user's type. The mapper reads the original text, so numbers are not rounded on the way. */
final class ValueBinder {
    /** A mapper of any library. */
    interface Reader {
        @Nullable
        Object read(byte[] json, Type type) throws IOException;
    }

    static final ValueBinder DEFAULT = new ValueBinder(ValueBinder::readWithDefaultMapper);

    private final Reader reader;

    ValueBinder(Reader reader) {
        this.reader = reader;
    }

    /** Null for a JSON {@code null}. */
    @Nullable
    Object bind(Document value, Type type, String pointer) {
        if (type.equals(JsonData.class)) {
            return JsonData.of(value.root());
        }
        try {
            return reader.read(value.root().toByteArray(), type);
        } catch (IOException | IllegalArgumentException mismatch) {
            String reason =
                    String.valueOf(mismatch.getMessage()).replaceFirst("\n at \\[Source: [^\n]*?column: \\d+]", "");
            throw new PjsException(
                    Kind.BINDING, new JsonString(pointer) + " is no " + type.getTypeName() + ": " + reason, mismatch);
        }
    }

    private static @Nullable Object readWithDefaultMapper(byte[] json, Type type) throws IOException {
        try {
            return Jackson2Reader.withDefaultMapper().read(json, type);
        } catch (NoClassDefFoundError excluded) {
            throw new PjsException(
                    Kind.BINDING, "Jackson 2 is missing; add it, or set PjsClient.Builder.binding", excluded);
        }
    }
}
