package dev.pjs.infrastructure.jackson3;

import com.fasterxml.jackson.annotation.JsonFormat;
import dev.pjs.application.binding.MapperErrors;
import dev.pjs.frame.Late;
import dev.pjs.priority.Priority;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DatabindException;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.PropertyMetadata;
import tools.jackson.databind.PropertyName;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.util.ClassUtil;
import tools.jackson.databind.util.NameTransformer;

/** Writes {@code null} as the placeholder of a late value, and registers its source with the {@link DraftOutput}. */
final class LateSerializer extends ValueSerializer<Object> {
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
    public ValueSerializer<?> createContextual(SerializationContext context, @Nullable BeanProperty property) {
        return new LateSerializer(late, type, accessor, useAt(ownOr(property), context));
    }

    @Override
    public void serialize(Object source, JsonGenerator json, SerializationContext context) {
        DraftOutput output = DraftOutput.of(json);
        if (output == null) {
            throw DatabindException.from(json, MapperErrors.IN_A_BUFFER);
        }
        Use here = use != null ? use : useAt(ownOr(null), context);
        if (here.priority == null) {
            json.writeNull();
        } else {
            int range = DraftOutput.open(json, here.priority);
            json.writeNull();
            DraftOutput.close(json, range);
        }
        LateResultWriter writer = json.streamWriteContext().inRoot() ? here.atRoot : here.writer;
        DraftWriter nested = output.draftWriter.forLateValue();
        Late value = nested.lateFactory().late(source, here.isText, result -> writer.draft(result, nested));
        output.addLate(json.streamWriteContext().pathAsPointer().toString(), value);
    }

    /** Writes no type id for the placeholder, since the result will carry its own. */
    @Override
    public void serializeWithType(
            Object source, JsonGenerator json, SerializationContext context, TypeSerializer unused) {
        serialize(source, json, context);
    }

    @Override
    public ValueSerializer<Object> unwrappingSerializer(NameTransformer transformer) {
        // It fails when it writes, so that Jackson names the member.
        return new ValueSerializer<>() {
            @Override
            public void serialize(Object source, JsonGenerator json, SerializationContext context) {
                throw DatabindException.from(json, MapperErrors.UNWRAPPED);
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

    private Use useAt(@Nullable BeanProperty property, SerializationContext context) {
        JavaType source = declared(property);
        JavaType result = late.resultOf(source);
        Priority implied = PriorityAnnotations.priorityOf(property) != null ? null : impliedBy(result, context);
        if (property == null || property.getMember() == null) {
            // Only a type that the caller gave can have type arguments: the class of a value has none.
            return new Use(
                    new LateResultWriter(LateMember.unnamed(result, false, context), late),
                    new LateResultWriter(LateMember.unnamed(result, source.hasGenericTypes(), context), late),
                    false,
                    implied);
        }
        LateMember member;
        try {
            member = LateMember.of(source, late.types.givesItems(type.getRawClass()), property, late, context);
        } catch (IllegalArgumentException refused) {
            return context.reportBadDefinition(
                    source, property.getMember().getFullName() + ": " + refused.getMessage());
        }
        boolean isText = late.types.givesItems(type.getRawClass())
                && (result.isJavaLangObject() || result.isTypeOrSubTypeOf(CharSequence.class))
                && property.findPropertyFormat(context.getConfig(), type.getRawClass())
                                .getShape()
                        == JsonFormat.Shape.STRING;
        if (isText && !(member.handlers().isEmpty() && writesStringsAsTheyAre(member, context))) {
            context.reportBadDefinition(
                    source, property.getMember().getFullName() + ": " + MapperErrors.SERIALIZED_TEXT);
        }
        LateResultWriter writer = new LateResultWriter(member, late);
        return new Use(writer, writer, isText, implied);
    }

    private static boolean writesStringsAsTheyAre(LateMember member, SerializationContext context) {
        return ClassUtil.isJacksonStdImpl(context.findPrimaryPropertySerializer(String.class, member.property()));
    }

    /** The class of a lambda has no type arguments, so they are looked for in the member's type and its contents. */
    private JavaType declared(@Nullable BeanProperty property) {
        JavaType candidate = property == null ? null : property.getType();
        while (candidate != null && !late.types.includes(candidate.getRawClass())) {
            candidate = candidate.getContentType();
        }
        return candidate != null ? candidate : type;
    }

    private @Nullable Priority impliedBy(JavaType result, SerializationContext context) {
        Priority own = PriorityAnnotations.priorityOf(result, context);
        JavaType inside = late.types.includes(result.getRawClass()) ? late.resultOf(result) : result.getContentType();
        return own != null || inside == null ? own : PriorityAnnotations.priorityOf(inside, context);
    }
}
