/** What Spring MVC and WebFlux share: the request, the context of late values, and the call of {@code Answers}. */
@Internal
@NullMarked
package dev.pjs.infrastructure.spring.answer;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
