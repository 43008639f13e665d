/**
 * Presents every kind of input as a cursor over rows. Start with {@code RowSource}, which is implemented for JSON text,
 * iterators, publishers and JDBC. {@code ObjectRow} serialises Java objects with Jackson, and {@code JavaSchema} derives a
 * schema from a Java type.
 */
@Internal
@NullMarked
package dev.pjs.infrastructure.record.source;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
