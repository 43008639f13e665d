/**
 * Streams long lists of records in constant memory, in formats such as CSV or Parquet.
 *
 * To add a format, start at {@link dev.pjs.application.record.RecordFormat} and
 * {@link dev.pjs.application.record.RecordWriter}. A columnar format gets its schema from
 * {@link dev.pjs.application.record.SchemaInference} and its values from {@link dev.pjs.application.record.RowReader}.
 * A transport passes a {@link dev.pjs.application.record.RecordSource} to {@code RecordExports}, which writes it on a
 * thread of its own and returns the response body.
 */
@NullMarked
package dev.pjs.application.record;

import org.jspecify.annotations.NullMarked;
