package dev.pjs.transport.netty.connection;

import dev.pjs.application.monitoring.ServerMetrics;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.transport.netty.channel.ChannelShutdown;
import dev.pjs.transport.netty.channel.Sockets;
import dev.pjs.transport.netty.websocket.WebSocketUpgrader;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.ImmediateEventExecutor;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.concurrent.TimeUnit;

/** The listening socket, with its event loops and open connections. Closing it drains the connections first. */
public final class HttpListener implements AutoCloseable {
    private final Settings settings;
    private final ChannelGroup channels = new DefaultChannelGroup(ImmediateEventExecutor.INSTANCE);
    private final EventLoopGroup loops;
    private final Channel port;
    private final URI uri;

    public HttpListener(
            Settings settings, Tls tls, ServerMetrics metrics, ExchangeFactory exchanges, WebSocketUpgrader webSockets)
            throws IOException {
        this.settings = settings;
        InetSocketAddress address = address(settings);
        ServerBootstrap bootstrap = Sockets.bootstrap()
                .childHandler(new PipelineInitializer(
                        settings,
                        metrics,
                        channel -> new HttpHandler(channel, settings, exchanges, webSockets),
                        tls,
                        channels));
        loops = bootstrap.config().group();
        ChannelFuture bound = bootstrap.bind(address).awaitUninterruptibly();
        if (!bound.isSuccess()) {
            stopLoops();
            String why = String.valueOf(bound.cause().getMessage()).replaceFirst("^bind.*: ", "");
            throw new IOException(
                    "cannot listen on " + NetUtil.toSocketAddressString(address) + ": " + why, bound.cause());
        }
        port = bound.channel();
        int number = ((InetSocketAddress) port.localAddress()).getPort();
        uri = URI.create((tls.isEnabled() ? "https://" : "http://")
                + NetUtil.toSocketAddressString(settings.get(Setting.HOST), number));
    }

    public URI uri() {
        return uri;
    }

    @Override
    public void close() {
        port.close().awaitUninterruptibly();
        channels.forEach(channel -> channel.pipeline().fireUserEventTriggered(ChannelShutdown.DRAIN));
        channels.newCloseFuture()
                .awaitUninterruptibly(settings.get(Setting.SHUTDOWN_GRACE).toMillis());
        stopLoops();
    }

    private void stopLoops() {
        loops.shutdownGracefully(0, 5, TimeUnit.SECONDS).awaitUninterruptibly();
    }

    /** The address to listen on. Throws {@link IllegalArgumentException} if the settings do not allow it. */
    public static InetSocketAddress address(Settings settings) {
        String host = settings.get(Setting.HOST);
        InetSocketAddress address = new InetSocketAddress(host, settings.get(Setting.PORT));
        if (address.isUnresolved()) {
            throw new IllegalArgumentException("host: '" + host + "' cannot be resolved");
        } else if (!address.getAddress().isLoopbackAddress()
                && settings.get(Setting.API_KEYS).isEmpty()
                && !settings.get(Setting.ALLOW_PUBLIC_WITHOUT_KEY)) {
            throw new IllegalArgumentException("host: " + host
                    + " can be reached from other machines; set api_keys, or allow_public_without_key to true");
        }
        return address;
    }
}
