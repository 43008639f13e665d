package dev.pjs.infrastructure.jackson.contract;

import java.util.concurrent.CompletableFuture;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.util.StdConverter;

/** The contract's serializers and converters for Jackson 3. */
public final class Jackson3Handlers {
    private Jackson3Handlers() {}

    /** Writes a star for each character, so that the output shows what it was given. */
    public static final class Mask extends ValueSerializer<Object> {
        @Override
        public void serialize(Object value, JsonGenerator json, SerializationContext context) {
            json.writeString("*".repeat(String.valueOf(value).length()));
        }
    }

    public static final class FutureState extends ValueSerializer<CompletableFuture<?>> {
        @Override
        public void serialize(CompletableFuture<?> value, JsonGenerator json, SerializationContext context) {
            json.writeString(value.isDone() ? "done" : "pending");
        }
    }

    static final class BoxedWriter extends ValueSerializer<PriorityContract.Boxed> {
        @Override
        public void serialize(PriorityContract.Boxed value, JsonGenerator json, SerializationContext context) {
            json.writeStartObject();
            context.defaultSerializeProperty("byProvider", value.item(), json);
            json.writePOJOProperty("byCodec", value.item());
            json.writePOJOProperty("byTree", context.valueToTree(value.item()));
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
