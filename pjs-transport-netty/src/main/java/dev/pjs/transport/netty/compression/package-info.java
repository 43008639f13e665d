/**
 * Compresses response bodies with zstd, Brotli or gzip. A compressor is flushed where a client gains from it, so urgent
 * frames decode as soon as they arrive. Start at {@code CompressorPool}, which negotiates a {@code ContentCoding} and
 * hands out compressors within {@code compression_memory}.
 */
@Internal
@NullMarked
package dev.pjs.transport.netty.compression;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
