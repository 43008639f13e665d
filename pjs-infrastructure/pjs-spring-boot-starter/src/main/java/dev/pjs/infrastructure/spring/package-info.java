/** The Spring Boot starter. It works without any code; {@link dev.pjs.infrastructure.spring.PjsRules} adds rules. */
@NullMarked
package dev.pjs.infrastructure.spring;

import org.jspecify.annotations.NullMarked;
