package dev.pjs.transport.netty.proxy;

import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.transport.netty.channel.ChannelShutdown;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.EventLoop;
import io.netty.util.ReferenceCountUtil;
import io.netty.util.concurrent.Future;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The connections to the upstream. Each event loop keeps its own idle ones, so that a request and its upstream call share a
 * thread and need no lock.
 */
final class UpstreamPool {
    private final UpstreamConnector connector;
    private final Settings settings;
    private final Semaphore calls;
    private final Map<EventLoop, Deque<Channel>> idle = new ConcurrentHashMap<>();

    UpstreamPool(UpstreamConnector connector, Settings settings) {
        this.connector = connector;
        this.settings = settings;
        this.calls = new Semaphore(settings.get(Setting.UPSTREAM_MAX_REQUESTS));
    }

    /** Counts a call until {@link #endCall}, or throws a 503. */
    void beginCall() {
        if (!calls.tryAcquire()) {
            throw Problem.unavailable(
                    settings.refusal(Setting.UPSTREAM_MAX_REQUESTS, "too many requests are with the upstream"));
        }
    }

    void endCall() {
        calls.release();
    }

    Future<Channel> connect(EventLoop loop) {
        return connector.connect(loop);
    }

    /** Takes the most recently used idle connection, which the upstream is least likely to have closed. */
    @Nullable
    Channel takeIdle(EventLoop loop) {
        Channel channel = idleOn(loop).pollLast();
        if (channel != null) {
            channel.pipeline().remove(PooledConnection.class);
        }
        return channel == null || channel.isActive() ? channel : takeIdle(loop);
    }

    void release(Channel channel) {
        Deque<Channel> pooled = idleOn(channel.eventLoop());
        pooled.addLast(channel);
        channel.pipeline().addLast(new PooledConnection(channel, pooled));
        channel.config().setAutoRead(true);
    }

    private Deque<Channel> idleOn(EventLoop loop) {
        return idle.computeIfAbsent(loop, first -> new ArrayDeque<>());
    }

    /**
     * Closes a connection that sends unsolicited bytes, which could be mistaken for the response to the next request.
     */
    static class IdleGuard extends ChannelInboundHandlerAdapter {
        @Override
        public void channelRead(ChannelHandlerContext context, Object message) {
            ReferenceCountUtil.release(message);
            context.close();
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            ChannelShutdown.closeOnError(context.channel(), cause);
        }
    }

    private final class PooledConnection extends IdleGuard {
        private final Deque<Channel> pooled;
        private final Future<?> expiry;

        PooledConnection(Channel channel, Deque<Channel> pooled) {
            this.pooled = pooled;
            long nanos = settings.get(Setting.UPSTREAM_KEEP_ALIVE).toNanos();
            this.expiry = channel.eventLoop().schedule(() -> evict(channel), nanos, TimeUnit.NANOSECONDS);
        }

        @Override
        public void channelRead(ChannelHandlerContext context, Object message) {
            ReferenceCountUtil.release(message);
            evict(context.channel());
        }

        @Override
        public void channelInactive(ChannelHandlerContext context) {
            evict(context.channel());
        }

        @Override
        public void handlerRemoved(ChannelHandlerContext context) {
            expiry.cancel(false);
        }

        /** Removes it from the pool at once, since a TLS connection stays active for a while after it is closed. */
        private void evict(Channel channel) {
            pooled.remove(channel);
            channel.close();
        }
    }
}
