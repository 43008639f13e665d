package dev.pjs.infrastructure.jackson.contract;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.util.StdConverter;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;

/** The contract's serializers and converters for Jackson 2. */
public final class Jackson2Handlers {
    private Jackson2Handlers() {}

    /** Writes a star for each character, so that the output shows what it was given. */
    public static final class Mask extends JsonSerializer<Object> {
        @Override
        public void serialize(Object value, JsonGenerator json, SerializerProvider provider) throws IOException {
            json.writeString("*".repeat(String.valueOf(value).length()));
        }
    }

    public static final class FutureState extends JsonSerializer<CompletableFuture<?>> {
        @Override
        public void serialize(CompletableFuture<?> value, JsonGenerator json, SerializerProvider provider)
                throws IOException {
            json.writeString(value.isDone() ? "done" : "pending");
        }
    }

    static final class BoxedWriter extends JsonSerializer<PriorityContract.Boxed> {
        @Override
        public void serialize(PriorityContract.Boxed value, JsonGenerator json, SerializerProvider provider)
                throws IOException {
            json.writeStartObject();
            provider.defaultSerializeField("byProvider", value.item(), json);
            json.writeObjectField("byCodec", value.item());
            json.writeObjectField("byTree", ((JsonMapper) json.getCodec()).valueToTree(value.item()));
            json.writeEndObject();
        }
    }

    static final class ToItem extends StdConverter<Integer, PriorityContract.Item> {
        @Override
        public PriorityContract.Item convert(Integer id) {
            return new PriorityContract.Item("n", id);
        }
    }
}
