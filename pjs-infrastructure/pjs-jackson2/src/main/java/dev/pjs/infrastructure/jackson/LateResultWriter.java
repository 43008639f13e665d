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
 * Serializes the result of a late value, or one item of a publisher, as if the member had been declared with the
 * result's type. The member's format, type ids and type arguments therefore apply.
 */
final class LateResultWriter {
    private record CachedSerializer(Class<?> type, JsonSerializer<Object> serializer) {}

    private final JavaType declared;
    private final @Nullable BeanProperty member;
    private final @Nullable TypeSerializer typeIds;
    private final @Nullable TypeSerializer contentTypeIds;

    /** Caches one serializer, because the items of a publisher are usually all of one class. */
    private volatile @Nullable CachedSerializer last;

    private LateResultWriter(
            JavaType declared,
            @Nullable BeanProperty member,
            @Nullable TypeSerializer typeIds,
            @Nullable TypeSerializer contentTypeIds) {
        this.declared = declared;
        this.member = member;
        this.typeIds = typeIds;
        this.contentTypeIds = contentTypeIds;
    }

    static LateResultWriter of(JavaType declared, @Nullable BeanProperty property, SerializerProvider provider)
            throws JsonMappingException {
        AnnotatedMember accessor = property == null ? null : property.getMember();
        if (property == null || accessor == null) {
            return new LateResultWriter(declared, null, provider.findTypeSerializer(declared), null);
        }
        SerializationConfig config = provider.getConfig();
        BeanSerializerFactory jackson = BeanSerializerFactory.instance;
        return new LateResultWriter(
                declared,
                new BeanProperty.Std(property.getFullName(), declared, null, accessor, property.getMetadata()),
                jackson.findPropertyTypeSerializer(declared, config, accessor),
                declared.isContainerType()
                        ? jackson.findPropertyContentTypeSerializer(declared, config, accessor)
                        : null);
    }

    Draft draft(@Nullable Object result, DraftWriter draftWriter) {
        if (result instanceof Draft draft) {
            return draft;
        } else if (result instanceof Document document) {
            return Draft.of(document);
        }
        return draftWriter.draft(result == null ? null : new TypedResult(result));
    }

    @SuppressWarnings("unchecked") // it was found for the class of the result
    private JsonSerializer<Object> serializerOf(Class<?> type, SerializerProvider provider)
            throws JsonMappingException {
        CachedSerializer cached = last;
        if (cached == null || cached.type != type) {
            JsonSerializer<?> serializer = declared.hasGenericTypes() && declared.isTypeOrSuperTypeOf(type)
                    ? provider.findPrimaryPropertySerializer(provider.constructSpecializedType(declared, type), member)
                    : provider.findPrimaryPropertySerializer(type, member);
            if (contentTypeIds != null && serializer instanceof ContainerSerializer<?> container) {
                serializer = container.withValueTypeSerializer(contentTypeIds);
            }
            cached = new CachedSerializer(type, (JsonSerializer<Object>) serializer);
            last = cached;
        }
        return cached.serializer;
    }

    private final class TypedResult implements JsonSerializable {
        private final Object result;

        TypedResult(Object result) {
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
