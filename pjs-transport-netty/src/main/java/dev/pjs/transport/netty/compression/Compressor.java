package dev.pjs.transport.netty.compression;

import io.netty.buffer.ByteBuf;

/** Compresses one body, a batch at a time. Any thread may call it, but only one at once. */
public interface Compressor extends AutoCloseable {

    /** Compresses and releases a batch. The output is flushed, so a client can decode everything written so far. */
    ByteBuf compress(ByteBuf batch, boolean last);

    @Override
    default void close() {}
}
