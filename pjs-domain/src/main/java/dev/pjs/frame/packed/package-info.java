/**
 * The packed encoding, which writes the data of a patch as columns, runs and dictionaries (rules K1 to K4).
 *
 * <p>Start at {@code Packer} for sending and {@code Unpacker} for receiving. Both convert one frame at a time to or
 * from the plain encoding. {@code ColumnForm} lists the ways to write a column, and {@code ColumnWriter} chooses
 * among them.
 */
@Internal
@NullMarked
package dev.pjs.frame.packed;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
