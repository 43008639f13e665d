package dev.pjs.infrastructure.jackson.contract;

import java.lang.reflect.Type;

/** A user's mapper of either Jackson, which a test configures. */
public interface Jackson {
    enum Option {
        SNAKE_CASE,
        INDENT,
        WRAP_ROOT,
        STATIC_TYPING,
        DEFAULT_TYPING,
        BLACKBIRD,
        /** A module writes each {@code CompletableFuture} as {@code "done"} or {@code "pending"}. */
        FUTURE_SERIALIZER,
        /** A module masks every string. */
        STRING_SERIALIZER,
        /** A module assigns the mask to each member named {@code secret}. */
        ASSIGNED_MASK
    }

    void enable(Option option);

    void addMixIn(Class<?> target, Class<?> mixIn);

    /** Makes every {@code @JsonFilter} leave out all members but these. */
    void keepOnly(String... names);

    void useView(Class<?> view);

    void useRootType(Type type);

    /** What Jackson itself writes. */
    String write(Object value);

    /** A {@code PjsMapper} with all that has been set. */
    Object pjsMapper();
}
