package dev.pjs.transport.netty.flow;

import dev.pjs.application.request.Query;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http2.DefaultHttp2DataFrame;
import io.netty.handler.codec.http2.Http2DataFrame;
import io.netty.util.ReferenceCountUtil;
import java.nio.channels.ClosedChannelException;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.TimeUnit;

/**
 * Simulates a slow network for the demo: releases bytes, after compression, at the rate given by {@code link_kbps}. A
 * write completes only when it is released, so ordinary back-pressure bounds the queue.
 */
public final class SlowLinkSimulator extends ChannelOutboundHandlerAdapter {
    private static final int PACKET_BYTES = 1460;
    private static final long STEP_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

    /** If a timer or a batch is late by less than this, the lost time is made up, so that the average rate holds. */
    private static final long MAX_CATCH_UP_NANOS = TimeUnit.MILLISECONDS.toNanos(40);

    private record Write(Object message, ChannelPromise promise) {}

    private final Queue<Write> waiting = new ArrayDeque<>();
    private double nanosPerByte;
    private long latency;
    private long freeAt;
    private boolean scheduled;

    /** Paces what the channel writes from now on, if the query asks for that and the demo is on. */
    public static void configure(Channel channel, Query query, Settings settings) {
        if (settings.get(Setting.DEMO)) {
            query.integer("link_kbps", 64, 1_000_000).ifPresent(kbps -> {
                SlowLinkSimulator simulator = channel.pipeline().get(SlowLinkSimulator.class);
                simulator.latency = TimeUnit.MILLISECONDS.toNanos(
                        query.integer("link_latency_ms", 0, 2000).orElse(0));
                simulator.nanosPerByte = 8e6 / kbps;
                simulator.freeAt = now(channel) + simulator.latency;
            });
        }
    }

    public static void clear(Channel channel) {
        channel.pipeline().get(SlowLinkSimulator.class).nanosPerByte = 0;
    }

    /** Called for each incoming WebSocket message. On an idle link, delays the response by the simulated latency. */
    public static void chargeRoundTrip(Channel channel) {
        SlowLinkSimulator simulator = channel.pipeline().get(SlowLinkSimulator.class);
        if (simulator.waiting.isEmpty()) {
            simulator.freeAt = now(channel) + simulator.latency;
        }
    }

    @Override
    public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
        if (nanosPerByte == 0 && waiting.isEmpty()) {
            context.write(message, promise);
            return;
        }
        if (waiting.isEmpty() && now(context.channel()) - freeAt > MAX_CATCH_UP_NANOS) {
            freeAt = now(context.channel());
        }
        waiting.add(new Write(message, promise));
        schedule(context);
    }

    @Override
    public void handlerRemoved(ChannelHandlerContext context) {
        for (Write write = waiting.poll(); write != null; write = waiting.poll()) {
            ReferenceCountUtil.release(write.message);
            write.promise.tryFailure(new ClosedChannelException());
        }
    }

    /** The event loop's clock, which also runs its timers. */
    private static long now(Channel channel) {
        return channel.eventLoop().ticker().nanoTime();
    }

    private void schedule(ChannelHandlerContext context) {
        if (!scheduled && !waiting.isEmpty()) {
            scheduled = true;
            context.executor().schedule(() -> release(context), freeAt - now(context.channel()), TimeUnit.NANOSECONDS);
        }
    }

    private void release(ChannelHandlerContext context) {
        scheduled = false;
        int maxBytes = (int) Math.max(PACKET_BYTES, STEP_NANOS / nanosPerByte);
        while (!waiting.isEmpty() && now(context.channel()) - freeAt >= 0) {
            Write next = waiting.element();
            ByteBuf bytes = next.message instanceof Http2DataFrame frame
                    ? frame.content()
                    : next.message instanceof ByteBuf raw ? raw : null;
            int size = bytes == null ? 0 : bytes.readableBytes();
            if (bytes != null && size > maxBytes) {
                ByteBuf chunk = bytes.readRetainedSlice(maxBytes);
                context.write(next.message instanceof ByteBuf ? chunk : new DefaultHttp2DataFrame(chunk));
            } else {
                context.write(waiting.remove().message, next.promise);
            }
            freeAt += (long) (Math.min(size, maxBytes) * nanosPerByte);
        }
        context.flush();
        schedule(context);
    }
}
