package dev.pjs.infrastructure.jackson;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.PropertyMetadata;
import com.fasterxml.jackson.databind.PropertyName;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import com.fasterxml.jackson.databind.ser.ContextualSerializer;
import com.fasterxml.jackson.databind.util.ClassUtil;
import com.fasterxml.jackson.databind.util.NameTransformer;
import dev.pjs.application.binding.MapperErrors;
import dev.pjs.frame.Late;
import dev.pjs.priority.Priority;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Writes {@code null} as the placeholder of a late value, and registers its source with the {@link DraftOutput}. */
final class LateSerializer extends JsonSerializer<Object> implements ContextualSerializer {
    /**
     * What is known once Jackson has said where the value stands.
     *
     * @param atRoot the writer for a value that is the root, whose type the caller may have given
     * @param priority that of the result's declared type, which decides whether to compute the result at all
     */
    private record Use(
            LateResultWriter writer,
            LateResultWriter atRoot,
            boolean isText,
            @Nullable Priority priority) {}

    private final LateMemberIntrospector late;
    private final JavaType type;
    private final @Nullable AnnotatedMember accessor;
    private final @Nullable Use use;

    /** {@code accessor} is the member that this is for, or null if it is for any value of the type. */
    LateSerializer(LateMemberIntrospector late, JavaType type, @Nullable AnnotatedMember accessor) {
        this(late, type, accessor, null);
    }

    private LateSerializer(
            LateMemberIntrospector late, JavaType type, @Nullable AnnotatedMember accessor, @Nullable Use use) {
        this.late = late;
        this.type = type;
        this.accessor = accessor;
        this.use = use;
    }

    @Override
    public JsonSerializer<?> createContextual(SerializerProvider provider, @Nullable BeanProperty property)
            throws JsonMappingException {
        return new LateSerializer(late, type, accessor, useAt(ownOr(property), provider));
    }

    @Override
    public void serialize(Object source, JsonGenerator json, SerializerProvider provider) throws IOException {
        DraftOutput output = DraftOutput.of(json);
        if (output == null) {
            throw JsonMappingException.from(json, MapperErrors.IN_A_BUFFER);
        }
        Use here = use != null ? use : useAt(ownOr(null), provider);
        if (here.priority == null) {
            json.writeNull();
        } else {
            int range = DraftOutput.open(json, here.priority);
            json.writeNull();
            DraftOutput.close(json, range);
        }
        LateResultWriter writer = json.getOutputContext().inRoot() ? here.atRoot : here.writer;
        DraftWriter nested = output.draftWriter.forLateValue();
        Late value = nested.lateFactory().late(source, here.isText, result -> writer.draft(result, nested));
        output.addLate(json.getOutputContext().pathAsPointer().toString(), value);
    }

    /** Writes no type id for the placeholder, since the result will carry its own. */
    @Override
    public void serializeWithType(Object source, JsonGenerator json, SerializerProvider provider, TypeSerializer unused)
            throws IOException {
        serialize(source, json, provider);
    }

    @Override
    public JsonSerializer<Object> unwrappingSerializer(NameTransformer transformer) {
        // It fails when it writes, so that Jackson names the member.
        return new JsonSerializer<>() {
            @Override
            public void serialize(Object source, JsonGenerator json, SerializerProvider provider) throws IOException {
                throw JsonMappingException.from(json, MapperErrors.UNWRAPPED);
            }
        };
    }

    private @Nullable BeanProperty ownOr(@Nullable BeanProperty property) {
        if (accessor == null || (property != null && accessor.equals(property.getMember()))) {
            return property;
        }
        return new BeanProperty.Std(
                PropertyName.construct(accessor.getName()), type, null, accessor, PropertyMetadata.STD_OPTIONAL);
    }

    private Use useAt(@Nullable BeanProperty property, SerializerProvider provider) throws JsonMappingException {
        JavaType source = declared(property);
        JavaType result = late.resultOf(source);
        Priority implied = PriorityAnnotations.priorityOf(property) != null ? null : impliedBy(result, provider);
        if (property == null || property.getMember() == null) {
            // Only a type that the caller gave can have type arguments: the class of a value has none.
            return new Use(
                    new LateResultWriter(LateMember.unnamed(result, false, provider), late),
                    new LateResultWriter(LateMember.unnamed(result, source.hasGenericTypes(), provider), late),
                    false,
                    implied);
        }
        LateMember member;
        try {
            member = LateMember.of(source, late.types.givesItems(type.getRawClass()), property, late, provider);
        } catch (IllegalArgumentException refused) {
            return provider.reportBadDefinition(
                    source, property.getMember().getFullName() + ": " + refused.getMessage());
        }
        boolean isText = late.types.givesItems(type.getRawClass())
                && (result.isJavaLangObject() || result.isTypeOrSubTypeOf(CharSequence.class))
                && property.findPropertyFormat(provider.getConfig(), type.getRawClass())
                                .getShape()
                        == JsonFormat.Shape.STRING;
        if (isText && !(member.handlers().isEmpty() && writesStringsAsTheyAre(member, provider))) {
            provider.reportBadDefinition(
                    source, property.getMember().getFullName() + ": " + MapperErrors.SERIALIZED_TEXT);
        }
        LateResultWriter writer = new LateResultWriter(member, late);
        return new Use(writer, writer, isText, implied);
    }

    private static boolean writesStringsAsTheyAre(LateMember member, SerializerProvider provider)
            throws JsonMappingException {
        return ClassUtil.isJacksonStdImpl(provider.findPrimaryPropertySerializer(String.class, member.property()));
    }

    /** The class of a lambda has no type arguments, so they are looked for in the member's type and its contents. */
    private JavaType declared(@Nullable BeanProperty property) {
        JavaType candidate = property == null ? null : property.getType();
        while (candidate != null && !late.types.includes(candidate.getRawClass())) {
            candidate = candidate.getContentType();
        }
        return candidate != null ? candidate : type;
    }

    private @Nullable Priority impliedBy(JavaType result, SerializerProvider provider) {
        Priority own = PriorityAnnotations.priorityOf(result, provider);
        JavaType inside = late.types.includes(result.getRawClass()) ? late.resultOf(result) : result.getContentType();
        return own != null || inside == null ? own : PriorityAnnotations.priorityOf(inside, provider);
    }
}
