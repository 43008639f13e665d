package dev.pjs.transport.netty.compression;

import io.netty.buffer.ByteBuf;

/** Compresses one body, a batch at a time. Any thread may call it, but only one at once. */
public interface Compressor extends AutoCloseable {

    /** Compresses and releases a batch. The output is flushed, so a client can decode everything written so far. */
    ByteBuf compress(ByteBuf batch, boolean last);

    /** As {@link #compress}, but the end of the batch may be held back until a later call, to make a longer block. */
    default ByteBuf append(ByteBuf batch) {
        return compress(batch, false);
    }

    @Override
    default void close() {}
}
