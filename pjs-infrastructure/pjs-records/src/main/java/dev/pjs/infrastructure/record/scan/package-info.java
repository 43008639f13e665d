/**
 * Splits JSON text of any size into records, holding only a small part of it in memory. Start with {@code TextCursor},
 * whose subclasses read the elements of an array and values in sequence; {@code ParallelReader} shares their work among
 * threads. They read through an {@code InputWindow}, the sliding
 * buffer that also gives errors their line and column. This package only finds where records end; {@code Document}
 * validates them.
 */
@Internal
@NullMarked
package dev.pjs.infrastructure.record.scan;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
