/**
 * The receiving side: merges patches into the document received so far (rules M1 to M4).
 *
 * <p>Start at {@code Merger}. The document is a tree of {@code ReceivedValue}, expanded only where a patch or a
 * reader reaches into it. {@code PointerResolver} finds the target of a patch, and {@code Snapshots} gives out
 * immutable copies.
 */
@Internal
@NullMarked
package dev.pjs.frame.merge;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
