/**
 * Compresses response bodies with gzip, zstd or Brotli. Each batch is flushed, so a client can decode a frame as soon
 * as it arrives. Start at {@code CompressorPool}, which negotiates a {@code ContentCoding} and hands out compressors
 * within {@code compression_memory}.
 */
@Internal
@NullMarked
package dev.pjs.transport.netty.compression;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
