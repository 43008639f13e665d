package dev.pjs.application.binding;

import dev.pjs.frame.Late;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The classes whose instances are late values. Immutable. */
public final class LateTypes {
    public static final LateTypes DEFAULT = defaults();

    /** The first match counts: a {@code CompletableFuture} is a {@code Future} too, and some publishers are callable. */
    private final List<LateType> types;

    private LateTypes(List<LateType> types) {
        this.types = List.copyOf(types);
    }

    private static LateTypes defaults() {
        List<LateType> types = new ArrayList<>(ReactiveStreams.lateTypes());
        for (Class<?> type : List.of(
                Late.class,
                CompletionStage.class,
                Flow.Publisher.class,
                Future.class,
                Supplier.class,
                Callable.class)) {
            types.add(new LateType.BuiltIn(type));
        }
        return new LateTypes(types);
    }

    /** Adds a type, ahead of all but its own subtypes, or replaces what was given for the same class. */
    LateTypes with(LateType added) {
        List<LateType> all = new ArrayList<>(types);
        int position = 0;
        for (int i = 0; i < all.size(); i++) {
            if (all.get(i).type() == added.type()) {
                all.set(i, added);
                return new LateTypes(all);
            } else if (added.type().isAssignableFrom(all.get(i).type())) {
                position = i + 1;
            }
        }
        all.add(position, added);
        return new LateTypes(all);
    }

    /** Whether serializers that were made for the other's classes serve these too. */
    public boolean hasSameClassesAs(LateTypes other) {
        if (types.size() != other.types.size()) {
            return false;
        }
        for (int i = 0; i < types.size(); i++) {
            if (types.get(i).type() != other.types.get(i).type()
                    || givesItems(types.get(i)) != givesItems(other.types.get(i))) {
                return false;
            }
        }
        return true;
    }

    public @Nullable LateType find(Class<?> type) {
        for (LateType candidate : types) {
            if (candidate.type().isAssignableFrom(type)) {
                return candidate;
            }
        }
        return null;
    }

    /** Whether a class is late, or {@link #mayBeData} is. */
    public boolean includes(Class<?> type) {
        return find(type) != null;
    }

    /** Whether a late class gives items, and not one result. */
    public boolean givesItems(Class<?> type) {
        return givesItems(find(type));
    }

    /**
     * Whether a class is a supplier or a callable that could be data as well, such as an enum or a bean with getters. It
     * is late only if it has no JSON of its own.
     */
    public boolean mayBeData(Class<?> type) {
        return find(type) instanceof LateType.BuiltIn match
                && (match.type() == Supplier.class || match.type() == Callable.class)
                && !type.isInterface()
                && !type.isSynthetic();
    }

    private static boolean givesItems(@Nullable LateType type) {
        return type instanceof LateType.Items
                || (type instanceof LateType.BuiltIn && type.type() == Flow.Publisher.class);
    }
}
