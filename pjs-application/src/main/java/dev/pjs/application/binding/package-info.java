/**
 * What the mappers for Jackson 2 and Jackson 3 share: all that does not touch Jackson's types.
 *
 * <p>A mapper writes an object into a {@link dev.pjs.application.binding.DraftBuffer}, and tells it where annotated and
 * late values are. {@link dev.pjs.application.binding.LateTypes} says which classes are late, and {@link
 * dev.pjs.application.binding.LateFactory} turns their instances into late values of the domain.
 */
@Internal
@NullMarked
package dev.pjs.application.binding;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
