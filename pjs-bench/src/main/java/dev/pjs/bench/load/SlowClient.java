package dev.pjs.bench.load;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.handler.codec.http.HttpContentDecompressor;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** A client that pauses after its first bytes until it is resumed, and then reads the rest at an even rate. */
final class SlowClient extends VerifyingClient {
    final CompletableFuture<Boolean> halted = new CompletableFuture<>();

    private final Duration span;
    private final CompletableFuture<Long> letGoAt;
    private boolean waiting;
    private boolean compressed;

    SlowClient(String target, String coding, ByteBuffer expected, Duration span, CompletableFuture<Long> letGoAt) {
        super(request(target, coding, ByteBuffer.allocate(0)), expected);
        this.span = span;
        this.letGoAt = letGoAt;
        var unused = outcome.whenComplete((result, failure) -> halted.complete(true));
    }

    /** Small socket buffers pass the reader's back-pressure on to the server. */
    void setUp(Channel channel, int bytesARead, boolean decodes) {
        channel.config().setAutoRead(false).setOption(ChannelOption.SO_RCVBUF, bytesARead);
        channel.config().setRecvByteBufAllocator(new FixedRecvByteBufAllocator(bytesARead));
        if (decodes) {
            channel.pipeline().addBefore(channel.pipeline().context(this).name(), null, new HttpContentDecompressor(0) {
                @Override
                protected String getTargetContentEncoding(String coding) {
                    compressed = true;
                    return "identity";
                }
            });
        }
    }

    /** Whether the response was compressed. Valid once it has ended. */
    boolean wasCompressed() {
        return compressed;
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext context) {
        if (progress() == 0) {
            context.read();
        } else if (!waiting) {
            waiting = true;
            halted.complete(true);
            var unused =
                    letGoAt.thenAccept(start -> readAt(context, start + (long) (progress() * (double) span.toNanos())));
        }
    }

    private void readAt(ChannelHandlerContext context, long nanoTime) {
        Runnable read = () -> {
            waiting = false;
            context.read();
        };
        var unused = context.executor().schedule(read, nanoTime - System.nanoTime(), TimeUnit.NANOSECONDS);
    }
}
