package dev.pjs.infrastructure.jackson;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializable;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import com.fasterxml.jackson.databind.ser.ContainerSerializer;
import dev.pjs.document.Document;
import dev.pjs.frame.Draft;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Serializes the result of a late value, or one item of a publisher, as its {@link LateMember} says. */
final class LateResultWriter {
    private record CachedSerializer(Class<?> type, JsonSerializer<Object> serializer) {}

    private final LateMember member;
    private final LateMemberIntrospector late;

    /** Caches one serializer, because the items of a publisher are usually all of one class. */
    private volatile @Nullable CachedSerializer last;

    LateResultWriter(LateMember member, LateMemberIntrospector late) {
        this.member = member;
        this.late = late;
    }

    Draft draft(@Nullable Object result, DraftWriter draftWriter) {
        Object filter = member.filter();
        if (filter != null && filter.equals(result)) {
            // It is too late to leave the member out, but its value is not sent.
            return Draft.of("null");
        } else if (member.handlers().isEmpty() && member.scalarHandlers().isEmpty()) {
            if (result instanceof Draft draft) {
                return draft;
            } else if (result instanceof Document document) {
                return Draft.of(document);
            }
        }
        return draftWriter.draft(result == null && member.nullSerializer() == null ? null : new TypedResult(result));
    }

    @SuppressWarnings("unchecked") // it was found for the class of the result
    private JsonSerializer<Object> serializerOf(Class<?> type, SerializerProvider provider)
            throws JsonMappingException {
        CachedSerializer cached = last;
        if (cached == null || cached.type != type) {
            cached = new CachedSerializer(type, (JsonSerializer<Object>) findSerializer(type, provider));
            last = cached;
        }
        return cached.serializer;
    }

    private JsonSerializer<?> findSerializer(Class<?> resultClass, SerializerProvider provider)
            throws JsonMappingException {
        JavaType declared = member.type();
        ResultProperty property = member.property();
        JavaType type = declared.hasGenericTypes() && declared.isTypeOrSuperTypeOf(resultClass)
                ? provider.constructSpecializedType(declared, resultClass)
                : provider.constructType(resultClass);
        if (late.isLate(type)) {
            // The serializer of this inner late value applies the member's annotations to its own result.
            return provider.findPrimaryPropertySerializer(type, property);
        }
        ResultHandlers handlers = member.handlers().isEmpty() && type.getContentType() == null
                ? member.scalarHandlers()
                : member.handlers();
        if (property != null && !handlers.isEmpty()) {
            return handlers.serializerFor(property.withRole(ResultProperty.Role.NONE), provider);
        }
        JsonSerializer<?> serializer = provider.findPrimaryPropertySerializer(
                member.isStatic() && !declared.isJavaLangObject() ? declared : type, property);
        return member.contentTypeIds() != null && serializer instanceof ContainerSerializer<?> container
                ? container.withValueTypeSerializer(member.contentTypeIds())
                : serializer;
    }

    private final class TypedResult implements JsonSerializable {
        private final @Nullable Object result;

        TypedResult(@Nullable Object result) {
            this.result = result;
        }

        @Override
        public void serialize(JsonGenerator json, SerializerProvider provider) throws IOException {
            if (result == null) {
                provider.handlePrimaryContextualization(member.nullSerializer(), member.property())
                        .serialize(null, json, provider);
            } else if (member.typeIds() == null) {
                serializerOf(result.getClass(), provider).serialize(result, json, provider);
            } else {
                serializerOf(result.getClass(), provider).serializeWithType(result, json, provider, member.typeIds());
            }
        }

        @Override
        public void serializeWithType(JsonGenerator json, SerializerProvider provider, TypeSerializer unused)
                throws IOException {
            serialize(json, provider);
        }
    }
}
