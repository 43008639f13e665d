package dev.pjs.infrastructure.spring.json;

import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.ConcurrentReferenceHashMap;

/**
 * Looks for late values in an object without serializing it, so that an object without any is left to Spring untouched.
 *
 * <p>It follows only members that Jackson knows and whose type could hold one. It reads a field in preference to a getter,
 * and iterates neither a JPA provider's collections nor anything that can be read only once.
 */
final class LateValueFinder {
    /**
     * What the instances of a class need.
     *
     * @param isLate whether they are late or have a member of a late type
     * @param members those that may hold late values further down
     */
    private record Shape(boolean isLate, boolean isContainer, List<Member> members) {
        static final Shape LATE = new Shape(true, false, List.of());
        static final Shape CONTAINER = new Shape(false, true, List.of());
        static final Shape LEAF = new Shape(false, false, List.of());
    }

    private static final List<Class<?>> CONTAINERS = List.of(
            Collection.class, Map.class, Map.Entry.class, Object[].class, Optional.class, AtomicReference.class);

    private final Predicate<Class<?>> isLate;
    private final Function<Class<?>, Stream<Member>> properties;
    private final Map<Class<?>, Shape> shapes = new ConcurrentReferenceHashMap<>();

    /** {@code properties} gives the field, or else the getter, of each property that Jackson writes. */
    LateValueFinder(Predicate<Class<?>> isLate, Function<Class<?>, Stream<Member>> properties) {
        this.isLate = isLate;
        this.properties = properties;
    }

    boolean finds(Object root) {
        Search search = new Search();
        search.visit(root);
        while (!search.found && !search.waiting.isEmpty()) {
            search.expand(search.waiting.pop());
        }
        return search.found;
    }

    private final class Search {
        private final Deque<Object> waiting = new ArrayDeque<>();
        private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        private boolean found;

        void visit(@Nullable Object value) {
            if (value == null || value instanceof String || value instanceof Number) {
                return;
            }
            Shape shape = shapeOf(value.getClass());
            if (shape.isLate) {
                found = true;
            } else if ((shape.isContainer || !shape.members.isEmpty()) && seen.add(value)) {
                waiting.push(value);
            }
        }

        void expand(Object value) {
            Shape shape = shapeOf(value.getClass());
            if (!shape.isContainer) {
                shape.members.forEach(member -> visit(read(member, value)));
            } else if (value instanceof Collection<?> elements) {
                elements.forEach(this::visit);
            } else if (value instanceof Map<?, ?> map) {
                map.values().forEach(this::visit);
            } else if (value instanceof Object[] elements) {
                Arrays.stream(elements).forEach(this::visit);
            } else if (value instanceof Map.Entry<?, ?> entry) {
                visit(entry.getValue());
            } else if (value instanceof Optional<?> maybe) {
                visit(maybe.orElse(null));
            } else {
                visit(((AtomicReference<?>) value).get());
            }
        }
    }

    private Shape shapeOf(Class<?> type) {
        Shape known = shapes.get(type);
        if (known == null) {
            known = inspect(type);
            shapes.put(type, known);
        }
        return known;
    }

    private Shape inspect(Class<?> type) {
        if (type.getName().startsWith("org.hibernate.") || type.getName().startsWith("org.eclipse.persistence.")) {
            return Shape.LEAF;
        } else if (isLate.test(type) && !Enum.class.isAssignableFrom(type)) {
            return Shape.LATE;
        } else if (isContainer(type)) {
            return Shape.CONTAINER;
        } else if (type.getName().startsWith("java.") || Enum.class.isAssignableFrom(type)) {
            return Shape.LEAF;
        }
        List<Member> members;
        try {
            members = properties.apply(type).toList();
        } catch (RuntimeException notABean) {
            // Either it has a serializer of its own, or Jackson reports the fault when it writes.
            return Shape.LEAF;
        }
        if (members.stream().map(member -> typeOf(member).toClass()).anyMatch(t -> isLate.test(t) && !t.isEnum())) {
            return Shape.LATE;
        }
        return new Shape(
                false,
                false,
                members.stream()
                        .filter(member -> mayHoldLate(typeOf(member)) && ((AccessibleObject) member).trySetAccessible())
                        .toList());
    }

    private boolean mayHoldLate(ResolvableType declared) {
        Class<?> type = declared.toClass();
        if (type.isArray()) {
            return mayHoldLate(declared.getComponentType());
        } else if (type.isPrimitive() || type.isEnum()) {
            return false;
        } else if (!type.getName().startsWith("java.")) {
            return true;
        } else if (isContainer(type)) {
            return Arrays.stream(declared.getGenerics()).anyMatch(this::mayHoldLate);
        }
        return isLate.test(type)
                || type == Object.class
                || (type.isInterface() || Modifier.isAbstract(type.getModifiers()));
    }

    private static boolean isContainer(Class<?> type) {
        return CONTAINERS.stream().anyMatch(container -> container.isAssignableFrom(type));
    }

    private static ResolvableType typeOf(Member member) {
        return member instanceof Field field
                ? ResolvableType.forField(field)
                : ResolvableType.forMethodReturnType((Method) member);
    }

    private static @Nullable Object read(Member member, Object owner) {
        try {
            return member instanceof Field field ? field.get(owner) : ((Method) member).invoke(owner);
        } catch (ReflectiveOperationException failed) {
            // If the view includes this member, Jackson calls the getter too, and reports the failure.
            return null;
        }
    }
}
