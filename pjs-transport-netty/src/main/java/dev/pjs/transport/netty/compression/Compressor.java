package dev.pjs.transport.netty.compression;

import io.netty.buffer.ByteBuf;

/** Compresses one body, a batch at a time. Any thread may call it, but only one at once. */
public interface Compressor extends AutoCloseable {

    /** Takes over a batch, and returns bytes from which a reader can decode all that has been given so far. */
    ByteBuf compress(ByteBuf batch, boolean last);

    @Override
    default void close() {}
}
