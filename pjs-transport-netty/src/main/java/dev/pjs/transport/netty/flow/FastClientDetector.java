package dev.pjs.transport.netty.flow;

import dev.pjs.transport.netty.channel.Sockets;
import io.netty.channel.Channel;
import io.netty.channel.epoll.EpollSocketChannel;
import java.time.Duration;

/**
 * Detects a client that reads at the speed of a local network, and lets the kernel queue more for it. The short queue
 * that suits a slow client would wake the event loop every few microseconds for a fast one.
 *
 * <p>A long queue hides a client's progress, so this is done only on Linux, where {@code TCP_INFO} reports it.
 */
final class FastClientDetector {
    /** More than the socket buffers hold, so a client that has been sent this much is really reading. */
    private static final int MIN_SAMPLE_BYTES = 384 << 10;

    /** 50 MB a second. */
    private static final int MAX_NANOS_PER_BYTE = 20;

    private static final long MAX_UNSENT_BYTES = 4 << 20;

    private final Channel channel;
    private final long startedAt = System.nanoTime();
    private boolean fast;

    FastClientDetector(Channel channel) {
        this.channel = channel;
    }

    boolean isFast(long sentBytes) {
        if (!fast
                && sentBytes >= MIN_SAMPLE_BYTES
                && System.nanoTime() - startedAt < sentBytes * MAX_NANOS_PER_BYTE
                && channel instanceof EpollSocketChannel socket
                && socket.isActive()) {
            fast = true;
            socket.config().setTcpNotSentLowAt(MAX_UNSENT_BYTES);
        }
        return fast;
    }

    boolean hasProgressedWithin(Duration span) {
        return fast
                && channel instanceof EpollSocketChannel socket
                && socket.isActive()
                && socket.tcpInfo().lastDataSent() < span.toMillis();
    }

    /** Restores the short queue, since the next response on the connection may be read slowly. */
    void reset() {
        if (fast && channel instanceof EpollSocketChannel socket && socket.isActive()) {
            socket.config().setTcpNotSentLowAt(Sockets.MAX_UNSENT_BYTES);
        }
        fast = false;
    }
}
