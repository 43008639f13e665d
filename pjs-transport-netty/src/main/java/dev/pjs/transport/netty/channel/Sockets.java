package dev.pjs.transport.netty.channel;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.IoEventLoop;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SingleThreadIoEventLoop;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.kqueue.KQueue;
import io.netty.channel.kqueue.KQueueIoHandler;
import io.netty.channel.kqueue.KQueueServerSocketChannel;
import io.netty.channel.kqueue.KQueueSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.RejectedExecutionHandlers;
import java.util.concurrent.Executor;

/**
 * Chooses Netty's native transport where there is one, and keeps the kernel's queue of unsent bytes short. A more
 * urgent frame cannot overtake bytes in that queue, and a long queue hides how slowly a client reads.
 */
public final class Sockets {
    public static final long MAX_UNSENT_BYTES = 32 << 10;

    /** For platforms without {@code TCP_NOTSENT_LOWAT}. It is larger, because it also holds unacknowledged bytes. */
    private static final int SEND_BUFFER = 256 << 10;

    /**
     * How long an event loop runs tasks before it polls its sockets. Fast clients produce tasks without pause, so
     * Netty's default of one second would delay new requests.
     */
    private static final long TASK_MILLIS = 2;

    private Sockets() {}

    /** A bootstrap with event loops of its own, which the caller shuts down. */
    public static ServerBootstrap bootstrap() {
        ServerBootstrap bootstrap = new ServerBootstrap()
                .childOption(ChannelOption.TCP_NODELAY, true)
                .childOption(ChannelOption.WRITE_BUFFER_WATER_MARK, new WriteBufferWaterMark(128 << 10, 320 << 10));
        IoHandlerFactory io;
        if (Epoll.isAvailable()) {
            io = HalfCloseEpollHandler.newFactory();
            bootstrap
                    .channel(EpollServerSocketChannel.class)
                    .childOption(EpollChannelOption.TCP_NOTSENT_LOWAT, MAX_UNSENT_BYTES);
        } else if (KQueue.isAvailable()) {
            io = KQueueIoHandler.newFactory();
            bootstrap.channel(KQueueServerSocketChannel.class).childOption(ChannelOption.SO_SNDBUF, SEND_BUFFER);
        } else {
            io = NioIoHandler.newFactory();
            bootstrap.channel(NioServerSocketChannel.class).childOption(ChannelOption.SO_SNDBUF, SEND_BUFFER);
        }
        return bootstrap.group(loops(io));
    }

    /** The kind of outgoing channel that the server's event loops can run. */
    public static Class<? extends Channel> clientChannel() {
        return Epoll.isAvailable()
                ? EpollSocketChannel.class
                : KQueue.isAvailable() ? KQueueSocketChannel.class : NioSocketChannel.class;
    }

    private static EventLoopGroup loops(IoHandlerFactory io) {
        int threads = Runtime.getRuntime().availableProcessors();
        return new MultiThreadIoEventLoopGroup(threads, new DefaultThreadFactory("pjs-io"), io) {
            @Override
            protected IoEventLoop newChild(Executor executor, IoHandlerFactory handlers, Object... unused) {
                return new SingleThreadIoEventLoop(
                        this, executor, handlers, Integer.MAX_VALUE, RejectedExecutionHandlers.reject(), TASK_MILLIS);
            }
        };
    }
}
