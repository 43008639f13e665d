package dev.pjs.internal;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Public only because another package of PJS needs it. It is no part of the API, and any release may change or remove
 * it.
 *
 * <p>On a package, it covers every type there, and the package is closed to other modules, except those of PJS
 * that {@code module-info.java} exports it to by name.
 */
@Internal
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.PACKAGE, ElementType.TYPE, ElementType.FIELD, ElementType.METHOD, ElementType.CONSTRUCTOR})
public @interface Internal {}
