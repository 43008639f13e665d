/**
 * Cuts a ranked document into a skeleton and patches, without building a tree.
 *
 * <p>Start at {@code Planner}. It chooses the {@code Skeleton}, then gives the ranges of each priority to {@code
 * PatchCutter}, highest first. {@code SentRanges} records which bytes the receiver already has, a {@code
 * PatchWriter} writes each patch in its encoding, and the result is {@code Patches}.
 */
@Internal
@NullMarked
package dev.pjs.frame.cut;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
