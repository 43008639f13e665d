/**
 * Finds what changed between two documents, and writes it as edits (U1 to U7, E1 to E4).
 *
 * <p>Start at {@code Differ}, which has three steps. {@code ValueDiffer} and the differs of objects, arrays and strings
 * find one {@code Edit} of any size. {@code Sections} divides that by priority. {@code EditFrames} has each part split
 * itself into frames.
 */
@Internal
@NullMarked
package dev.pjs.frame.diff;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
