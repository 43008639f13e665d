package dev.pjs.priority;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * How soon a member travels, or any value of a type.
 *
 * <pre>{@code
 * record Product(@JsonPriority(CRITICAL) long id, @JsonPriority(90) String name, List<Review> reviews) {}
 *
 * @JsonPriority(LOW)
 * record Review(String author, String text) {}
 * }</pre>
 *
 * <p>It covers all that is inside the value, except what has an annotation of its own. That of a member replaces that of
 * the member's type, or of its elements' type. Rules win over annotations, and annotations over the strategy.
 *
 * <p>{@code PjsMapper} in {@code pjs-infrastructure} reads it. A model needs only this module to carry it.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.FIELD, ElementType.METHOD, ElementType.PARAMETER, ElementType.RECORD_COMPONENT})
public @interface JsonPriority {
    /** As {@link Priority#CRITICAL}. */
    int CRITICAL = 100;
    /** As {@link Priority#HIGH}. */
    int HIGH = 80;
    /** As {@link Priority#MEDIUM}. */
    int MEDIUM = 50;
    /** As {@link Priority#LOW}. */
    int LOW = 25;
    /** As {@link Priority#BACKGROUND}. */
    int BACKGROUND = 10;

    /** One of the levels above, or any number from 0 to 255. */
    int value();
}
