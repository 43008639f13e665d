package dev.pjs.infrastructure.spring;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Priority rules for what a controller's method returns, or for all methods of a controller.
 *
 * <pre>{@code
 * @PjsRules({"$.id=critical", "$..reviews=low"})
 * }</pre>
 *
 * <p>The rules of a method come after those of its class. Both win over {@code @JsonPriority}, and lose to the rules of the
 * request. A rule that cannot be read stops the application from starting.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface PjsRules {
    /** The rules, each {@code SELECTOR=PRIORITY}. They name the members as the JSON does. */
    String[] value();
}
