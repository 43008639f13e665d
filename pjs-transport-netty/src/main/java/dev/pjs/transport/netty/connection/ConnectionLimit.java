package dev.pjs.transport.netty.connection;

import io.netty.channel.Channel;
import io.netty.handler.codec.http2.Http2StreamChannel;
import io.netty.util.AttributeKey;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/**
 * Enforces {@code max_connections}. A few connections beyond it are kept for a moment, so that health checks are answered
 * and other requests are told why they are refused. A new one displaces the oldest, so that silent clients cannot keep a
 * health check out. Thread-safe.
 */
final class ConnectionLimit {
    private static final int MAX_EXCESS = 64;
    private static final Duration EXCESS_LIFETIME = Duration.ofSeconds(5);
    private static final AttributeKey<Boolean> EXCESS = AttributeKey.valueOf(ConnectionLimit.class, "excess");

    private final int limit;
    private final Set<Channel> excess = new LinkedHashSet<>();
    private int admitted;

    ConnectionLimit(int limit) {
        this.limit = limit;
    }

    /** Whether this connection, or that of this HTTP/2 stream, is beyond the limit. */
    static boolean isExceededBy(Channel channel) {
        return (channel instanceof Http2StreamChannel ? channel.parent() : channel).hasAttr(EXCESS);
    }

    /** Counts a new connection until it closes. */
    synchronized void add(Channel channel) {
        if (admitted < limit) {
            admitted++;
        } else {
            channel.attr(EXCESS).set(true);
            excess.add(channel);
            if (excess.size() > MAX_EXCESS) {
                Channel oldest = excess.iterator().next();
                excess.remove(oldest);
                drop(oldest);
            }
            Future<?> timer = channel.eventLoop()
                    .schedule(() -> drop(channel), EXCESS_LIFETIME.toMillis(), TimeUnit.MILLISECONDS);
            channel.closeFuture().addListener(closed -> timer.cancel(false));
        }
        channel.closeFuture().addListener(closed -> remove(channel));
    }

    private synchronized void remove(Channel channel) {
        if (isExceededBy(channel)) {
            excess.remove(channel);
        } else {
            admitted--;
        }
    }

    /** Closes the socket itself, past the handlers that would wait for the client. */
    private static void drop(Channel channel) {
        channel.eventLoop().execute(() -> {
            if (channel.isActive()) {
                channel.pipeline().firstContext().close();
            }
        });
    }
}
