/** Spring MVC. A filter notes the request, advice takes the body from Jackson, and a return value handler sends it. */
@Internal
@NullMarked
package dev.pjs.infrastructure.spring.mvc;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
