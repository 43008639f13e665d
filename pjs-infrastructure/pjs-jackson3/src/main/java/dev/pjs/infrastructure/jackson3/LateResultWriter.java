package dev.pjs.infrastructure.jackson3;

import dev.pjs.document.Document;
import dev.pjs.frame.Draft;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.JacksonSerializable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.ser.std.StdContainerSerializer;

/** Serializes the result of a late value, or one item of a publisher, as its {@link LateMember} says. */
final class LateResultWriter {
    private record CachedSerializer(Class<?> type, ValueSerializer<Object> serializer) {}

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
    private ValueSerializer<Object> serializerOf(Class<?> type, SerializationContext context) {
        CachedSerializer cached = last;
        if (cached == null || cached.type != type) {
            cached = new CachedSerializer(type, (ValueSerializer<Object>) findSerializer(type, context));
            last = cached;
        }
        return cached.serializer;
    }

    private ValueSerializer<?> findSerializer(Class<?> resultClass, SerializationContext context) {
        JavaType declared = member.type();
        ResultProperty property = member.property();
        JavaType type = declared.hasGenericTypes() && declared.isTypeOrSuperTypeOf(resultClass)
                ? context.constructSpecializedType(declared, resultClass)
                : context.constructType(resultClass);
        if (late.isLate(type)) {
            // The serializer of this inner late value applies the member's annotations to its own result.
            return context.findPrimaryPropertySerializer(type, property);
        }
        ResultHandlers handlers = member.handlers().isEmpty() && type.getContentType() == null
                ? member.scalarHandlers()
                : member.handlers();
        if (property != null && !handlers.isEmpty()) {
            return handlers.serializerFor(property.withRole(ResultProperty.Role.NONE), context);
        }
        ValueSerializer<?> serializer = context.findPrimaryPropertySerializer(
                member.isStatic() && !declared.isJavaLangObject() ? declared : type, property);
        return member.contentTypeIds() != null && serializer instanceof StdContainerSerializer<?> container
                ? container.withValueTypeSerializer(member.contentTypeIds())
                : serializer;
    }

    private final class TypedResult implements JacksonSerializable {
        private final @Nullable Object result;

        TypedResult(@Nullable Object result) {
            this.result = result;
        }

        @Override
        public void serialize(JsonGenerator json, SerializationContext context) {
            if (result == null) {
                context.handlePrimaryContextualization(member.nullSerializer(), member.property())
                        .serialize(null, json, context);
            } else if (member.typeIds() == null) {
                serializerOf(result.getClass(), context).serialize(result, json, context);
            } else {
                serializerOf(result.getClass(), context).serializeWithType(result, json, context, member.typeIds());
            }
        }

        @Override
        public void serializeWithType(JsonGenerator json, SerializationContext context, TypeSerializer unused) {
            serialize(json, context);
        }
    }
}
