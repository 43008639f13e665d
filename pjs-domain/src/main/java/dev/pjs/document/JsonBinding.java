package dev.pjs.document;

import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;

/**
 * Converts between objects and plain JSON, so that PJS can use a program's own mapper without naming its library. The
 * {@code PjsMapper} of Jackson 2 and that of Jackson 3 both implement it. Thread-safe.
 */
public interface JsonBinding {

    /**
     * An object as one JSON text in UTF-8, which may hold white space.
     *
     * @throws IllegalArgumentException if the object cannot be written, or holds a late value
     */
    byte[] toJson(@Nullable Object value);

    /**
     * The object of a class or a generic type that a JSON text in UTF-8 stands for.
     *
     * @throws IllegalArgumentException if the text does not fit the type; the cause is the library's own exception
     */
    @Nullable
    Object fromJson(byte[] json, Type type);
}
