/** WebFlux. A filter notes the request, and writers around those of Jackson send the body. */
@Internal
@NullMarked
package dev.pjs.infrastructure.spring.webflux;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
