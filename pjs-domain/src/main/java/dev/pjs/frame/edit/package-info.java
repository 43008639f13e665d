/**
 * Applies updates on the receiving side (U1 to U7, E1 to E4).
 *
 * <p>Start at {@code HeldVersion}. A version is a tree of {@code HeldValue}s that is opened only where edits reach. An update
 * copies the containers that it changes and shares the rest, so the base stays whole until {@code complete}.
 */
@Internal
@NullMarked
package dev.pjs.frame.edit;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
