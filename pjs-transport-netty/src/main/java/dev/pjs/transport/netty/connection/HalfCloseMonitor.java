package dev.pjs.transport.netty.connection;

import dev.pjs.transport.netty.flow.ChannelLink;
import io.netty.channel.Channel;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/**
 * Finds out whether a client that has closed its side of the connection still wants its response (RFC 9112, section 9.6).
 *
 * <p>A client that has only finished sending looks the same as one that has gone, until something is written: then the
 * second answers with a reset, and the next write fails. So a response that flows needs no help, and idle frames get a few
 * heartbeats. Any other response has nothing that could be written, and is given up once it has been idle for a while.
 */
final class HalfCloseMonitor {
    private static final Duration INTERVAL = Duration.ofMillis(100);
    private static final Duration MAX_IDLE = Duration.ofSeconds(2);
    private static final int MAX_PROBES = 10;

    private final Exchange exchange;
    private long lastActivity;
    private long bytes;
    private int probes;

    /** {@code requestedAt} is the {@link System#nanoTime} at which the request was read. */
    HalfCloseMonitor(Exchange exchange, long requestedAt) {
        this.exchange = exchange;
        this.lastActivity = requestedAt;
    }

    /** Checks now, and then repeatedly until the exchange has ended. */
    void check() {
        if (exchange.hasEnded()) {
            return;
        }
        Channel channel = exchange.channel();
        ChannelLink link = exchange.writer().link();
        if (link.hasUnsent() || link.bytes() != bytes || !exchange.hasCancellableWork()) {
            bytes = link.bytes();
            lastActivity = System.nanoTime();
        } else if (exchange.writer().probe()) {
            probes++;
        } else if (System.nanoTime() - lastActivity > MAX_IDLE.toNanos()) {
            channel.close();
            return;
        }
        if (probes < MAX_PROBES) {
            Future<?> unused = channel.eventLoop().schedule(this::check, INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
        }
    }
}
