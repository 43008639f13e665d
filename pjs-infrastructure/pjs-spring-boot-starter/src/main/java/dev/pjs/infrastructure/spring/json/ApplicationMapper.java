package dev.pjs.infrastructure.spring.json;

import java.lang.reflect.Type;
import java.util.function.Consumer;

/** One of the application's Jackson mappers. */
public interface ApplicationMapper {
    /** The value in a body, which advice may have wrapped to give it a view or filters. */
    Object valueOf(Object body);

    /** Whether a value may hold late values. It is not serialized to find out. */
    boolean hasLateValues(Object value);

    /**
     * A stand-in for a body, to give to the converter or encoder. It reports the settings that it is
     * written with, and its JSON is to be thrown away. Spring shows these in no other way: they come from hints, wrappers and subclasses.
     *
     * @param declared the type that the controller declares
     */
    Object probe(Object body, Type declared, Consumer<BodyWriter> report);
}
