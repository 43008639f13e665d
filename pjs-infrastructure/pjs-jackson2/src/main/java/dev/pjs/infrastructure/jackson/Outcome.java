package dev.pjs.infrastructure.jackson;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializable;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import com.fasterxml.jackson.databind.ser.BeanSerializerFactory;
import com.fasterxml.jackson.databind.ser.ContainerSerializer;
import dev.pjs.document.Document;
import dev.pjs.frame.Draft;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * How the result or an item of a late value is written: as if the member had been declared with its type, so that its
 * format, its type ids and its type arguments apply.
 */
final class Outcome {
    private record Known(Class<?> type, JsonSerializer<Object> serializer) {}

    private final JavaType declared;
    private final @Nullable BeanProperty member;
    private final @Nullable TypeSerializer typeIds;
    private final @Nullable TypeSerializer contentTypeIds;

    /** The rows of a publisher are mostly of one class. */
    private volatile @Nullable Known last;

    private Outcome(
            JavaType declared,
            @Nullable BeanProperty member,
            @Nullable TypeSerializer typeIds,
            @Nullable TypeSerializer contentTypeIds) {
        this.declared = declared;
        this.member = member;
        this.typeIds = typeIds;
        this.contentTypeIds = contentTypeIds;
    }

    static Outcome of(JavaType declared, @Nullable BeanProperty property, SerializerProvider provider)
            throws JsonMappingException {
        AnnotatedMember accessor = property == null ? null : property.getMember();
        if (property == null || accessor == null) {
            return new Outcome(declared, null, provider.findTypeSerializer(declared), null);
        }
        SerializationConfig config = provider.getConfig();
        BeanSerializerFactory jackson = BeanSerializerFactory.instance;
        return new Outcome(
                declared,
                new BeanProperty.Std(property.getFullName(), declared, null, accessor, property.getMetadata()),
                jackson.findPropertyTypeSerializer(declared, config, accessor),
                declared.isContainerType()
                        ? jackson.findPropertyContentTypeSerializer(declared, config, accessor)
                        : null);
    }

    Draft draft(@Nullable Object result, Drafter drafter) {
        if (result instanceof Draft draft) {
            return draft;
        } else if (result instanceof Document document) {
            return Draft.of(document);
        }
        return drafter.draft(result == null ? null : new InPlace(result));
    }

    @SuppressWarnings("unchecked") // it was found for the class of the result
    private JsonSerializer<Object> serializerOf(Class<?> type, SerializerProvider provider)
            throws JsonMappingException {
        Known known = last;
        if (known == null || known.type != type) {
            JsonSerializer<?> serializer = declared.hasGenericTypes() && declared.isTypeOrSuperTypeOf(type)
                    ? provider.findPrimaryPropertySerializer(provider.constructSpecializedType(declared, type), member)
                    : provider.findPrimaryPropertySerializer(type, member);
            if (contentTypeIds != null && serializer instanceof ContainerSerializer<?> container) {
                serializer = container.withValueTypeSerializer(contentTypeIds);
            }
            known = new Known(type, (JsonSerializer<Object>) serializer);
            last = known;
        }
        return known.serializer;
    }

    private final class InPlace implements JsonSerializable {
        private final Object result;

        InPlace(Object result) {
            this.result = result;
        }

        @Override
        public void serialize(JsonGenerator json, SerializerProvider provider) throws IOException {
            JsonSerializer<Object> serializer = serializerOf(result.getClass(), provider);
            if (typeIds == null) {
                serializer.serialize(result, json, provider);
            } else {
                serializer.serializeWithType(result, json, provider, typeIds);
            }
        }

        @Override
        public void serializeWithType(JsonGenerator json, SerializerProvider provider, TypeSerializer unused)
                throws IOException {
            serialize(json, provider);
        }
    }
}
