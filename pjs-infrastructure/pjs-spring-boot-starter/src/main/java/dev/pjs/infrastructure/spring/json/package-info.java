/** Writes values as one of Spring's converters or encoders would, with its mapper, on either Jackson. */
@Internal
@NullMarked
package dev.pjs.infrastructure.spring.json;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
