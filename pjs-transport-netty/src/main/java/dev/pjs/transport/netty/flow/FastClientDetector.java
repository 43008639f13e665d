package dev.pjs.transport.netty.flow;

import dev.pjs.transport.netty.channel.Sockets;
import io.netty.channel.Channel;
import io.netty.channel.epoll.EpollSocketChannel;
import java.time.Duration;

/**
 * Notices a reader that is as fast as a local network, and lets the kernel hold more for it. The short queue and small pieces
 * that suit a slow reader cost such a one a wake-up every few microseconds.
 *
 * <p>A long queue hides the reader's progress, so this is done only where the kernel can be asked about that: on Linux.
 */
final class FastClientDetector {
    /** More than a socket takes without being read. */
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

    /** The next answer on the connection may be read slowly. */
    void reset() {
        if (fast && channel instanceof EpollSocketChannel socket && socket.isActive()) {
            socket.config().setTcpNotSentLowAt(Sockets.MAX_UNSENT_BYTES);
        }
        fast = false;
    }
}
