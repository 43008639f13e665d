package dev.pjs.transport.netty.compression;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.CompositeByteBuf;
import io.netty.channel.ChannelHandler;
import io.netty.channel.embedded.EmbeddedChannel;

/** Runs one of Netty's compression encoders in an embedded channel, so that it can work off the event loop. */
final class EmbeddedCompressor implements Compressor {
    private final EmbeddedChannel channel;

    EmbeddedCompressor(ChannelHandler encoder) {
        channel = new EmbeddedChannel(encoder);
    }

    @Override
    public ByteBuf compress(ByteBuf batch, boolean last) {
        channel.writeOutbound(batch);
        if (last) {
            channel.finish();
        }
        CompositeByteBuf all = channel.alloc().compositeBuffer(Integer.MAX_VALUE);
        for (ByteBuf part = channel.readOutbound(); part != null; part = channel.readOutbound()) {
            all.addComponent(true, part);
        }
        return all;
    }

    @Override
    public void close() {
        channel.finishAndReleaseAll();
    }
}
