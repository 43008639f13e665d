/**
 * Streams a set of records from Java objects or JSON text into any format, in constant memory. Start with
 * {@link dev.pjs.infrastructure.record.Records}, which pulls records from a source, or
 * {@link dev.pjs.infrastructure.record.RecordSink}, to which your code pushes them.
 * {@link dev.pjs.infrastructure.record.RecordFormats} lists the formats.
 *
 * <p>Inside, {@code Records} has {@code RowPasses} open a cursor from {@code source}, which parses JSON text with {@code scan}. It passes
 * each row to a {@code RecordSink}, which calls a writer from {@code text} or {@code binary} and sends the bytes to a
 * destination from {@code io}.
 */
@NullMarked
package dev.pjs.infrastructure.record;

import org.jspecify.annotations.NullMarked;
