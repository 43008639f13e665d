package dev.pjs.transport.netty;

import io.netty.channel.Channel;
import io.netty.channel.epoll.EpollSocketChannel;
import java.time.Duration;

/**
 * Notices a reader that is as fast as a local network, and lets the kernel hold more for it. The short queue and small pieces
 * that suit a slow reader cost such a one a wake-up every few microseconds.
 *
 * <p>A long queue hides the reader's progress, so this is done only where the kernel can be asked about that: on Linux.
 */
final class FastReader {
    /** More than a socket takes without being read. */
    private static final int PROOF = 384 << 10;

    /** 50 MB a second. */
    private static final int NANOS_A_BYTE = 20;

    private static final long UNSENT = 4 << 20;

    private final Channel channel;
    private final long startedAt = System.nanoTime();
    private boolean proven;

    FastReader(Channel channel) {
        this.channel = channel;
    }

    boolean isProvenBy(long takenBytes) {
        if (!proven
                && takenBytes >= PROOF
                && System.nanoTime() - startedAt < takenBytes * NANOS_A_BYTE
                && channel instanceof EpollSocketChannel socket
                && socket.isActive()) {
            proven = true;
            socket.config().setTcpNotSentLowAt(UNSENT);
        }
        return proven;
    }

    boolean hasTakenAnyWithin(Duration span) {
        return proven
                && channel instanceof EpollSocketChannel socket
                && socket.isActive()
                && socket.tcpInfo().lastDataSent() < span.toMillis();
    }

    /** The next answer on the connection may be read slowly. */
    void forget() {
        if (proven && channel instanceof EpollSocketChannel socket && socket.isActive()) {
            socket.config().setTcpNotSentLowAt(Sockets.UNSENT);
        }
        proven = false;
    }
}
