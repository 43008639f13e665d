package dev.pjs.infrastructure.jackson3;

import dev.pjs.application.binding.LateTypes;
import java.lang.annotation.Annotation;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.introspect.AnnotatedMember;

/** A late member as the serializer of its result sees it: with the same name and annotations, and the result's type. */
final class ResultProperty extends BeanProperty.Std {
    /** What a value is to the member that holds it. That decides which of the member's annotations apply to it. */
    enum Role {
        /** The member's value, to which {@code using}, {@code converter} and {@code as} apply. */
        VALUE,
        /** An element, a map value or an item, to which {@code contentUsing} and {@code contentConverter} apply. */
        CONTENT,
        /** Something deeper, or what a serializer or converter of the member has made. */
        NONE
    }

    private final BeanProperty member;
    private final Role role;

    ResultProperty(BeanProperty member, JavaType type, Role role) {
        super(member.getFullName(), type, null, member.getMember(), member.getMetadata());
        this.member = member;
        this.role = role;
    }

    /** The role of a late value that Jackson has met at a property or inside it. */
    static Role roleOfLateValue(BeanProperty property, AnnotatedMember accessor, LateTypes types) {
        JavaType type = accessor.getType();
        Role role = Role.VALUE;
        if (property instanceof ResultProperty result) {
            type = result.getType();
            role = result.role;
            if (type.isJavaLangObject()) {
                return role;
            }
        }
        if (types.includes(type.getRawClass())) {
            return role;
        }
        JavaType content = type.getContentType();
        return role == Role.VALUE && content != null && types.includes(content.getRawClass())
                ? Role.CONTENT
                : Role.NONE;
    }

    ResultProperty withRole(Role other) {
        return new ResultProperty(member, getType(), other);
    }

    @Override
    public <A extends Annotation> @Nullable A getContextAnnotation(Class<A> type) {
        return member.getContextAnnotation(type);
    }
}
