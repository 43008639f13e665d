package dev.pjs.bench.load;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.util.internal.logging.InternalLoggerFactory;
import io.netty.util.internal.logging.JdkLoggerFactory;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;

/** Many clients of one server, each on a connection of its own, and all on one thread. */
final class ClientGroup implements AutoCloseable {
    private static final Duration TIMEOUT = Duration.ofMinutes(3);

    static {
        // Logback, unconfigured, would print Netty's debug lines into the report.
        InternalLoggerFactory.setDefaultFactory(JdkLoggerFactory.INSTANCE);
    }

    private final EventLoopGroup loop = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
    private final URI server;

    ClientGroup(URI server) {
        this.server = server;
    }

    /** Connects a client, whose channel is set up first. */
    void add(VerifyingClient client, Consumer<Channel> setUp) {
        connect(
                channel -> setUp.accept(channel.pipeline().addLast(client).channel()),
                client.outcome::completeExceptionally);
    }

    /** Opens an HTTP connection, to which {@code setUp} adds its client. */
    void connect(Consumer<Channel> setUp, Consumer<Throwable> onFailure) {
        new Bootstrap()
                .group(loop)
                .channel(NioSocketChannel.class)
                .handler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        HttpDecoderConfig largePieces = new HttpDecoderConfig().setMaxChunkSize(1 << 20);
                        channel.pipeline().addLast(new HttpClientCodec(largePieces, false, false));
                        setUp.accept(channel);
                    }
                })
                .connect(server.getHost(), server.getPort())
                .addListener(connected -> {
                    if (!connected.isSuccess()) {
                        onFailure.accept(connected.cause());
                    }
                });
    }

    boolean isClosing() {
        return loop.isShuttingDown();
    }

    /** Rethrows the failure of the first client that failed. */
    static <T> List<T> await(List<CompletableFuture<T>> all)
            throws IOException, InterruptedException, ExecutionException {
        try {
            CompletableFuture.allOf(all.toArray(CompletableFuture<?>[]::new))
                    .get(TIMEOUT.toSeconds(), TimeUnit.SECONDS);
        } catch (TimeoutException late) {
            long left = all.stream().filter(each -> !each.isDone()).count();
            throw new IOException(left + " clients were still waiting after " + TIMEOUT.toSeconds() + " s");
        }
        return all.stream().map(CompletableFuture::join).toList();
    }

    @Override
    public void close() {
        loop.shutdownGracefully(0, 5, TimeUnit.SECONDS).syncUninterruptibly();
    }
}
