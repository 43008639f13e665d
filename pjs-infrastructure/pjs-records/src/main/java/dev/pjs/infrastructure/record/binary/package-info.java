/**
 * The Arrow, Parquet and Protobuf formats. Start with {@link dev.pjs.infrastructure.record.binary.ArrowFormat},
 * {@link dev.pjs.infrastructure.record.binary.ParquetFormat} or
 * {@link dev.pjs.infrastructure.record.binary.ProtobufFormat}; each opens the writer of the same prefix. Every format
 * needs an optional library. Only the writers and their helpers refer to it, so a format class loads without it and can
 * say which artifact to add.
 */
@NullMarked
package dev.pjs.infrastructure.record.binary;

import org.jspecify.annotations.NullMarked;
