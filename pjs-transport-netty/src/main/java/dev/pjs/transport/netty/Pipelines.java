package dev.pjs.transport.netty;

import dev.pjs.application.settings.Setting;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.channel.group.ChannelGroup;
import io.netty.handler.codec.CodecException;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpServerUpgradeHandler;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http2.CleartextHttp2ServerUpgradeHandler;
import io.netty.handler.codec.http2.Http2Exception;
import io.netty.handler.codec.http2.Http2FrameCodec;
import io.netty.handler.codec.http2.Http2FrameCodecBuilder;
import io.netty.handler.codec.http2.Http2MultiplexHandler;
import io.netty.handler.codec.http2.Http2ServerUpgradeCodec;
import io.netty.handler.codec.http2.Http2Settings;
import io.netty.handler.codec.http2.Http2StreamFrameToHttpObjectCodec;
import io.netty.handler.ssl.ApplicationProtocolNames;
import io.netty.handler.ssl.ApplicationProtocolNegotiationHandler;
import io.netty.handler.ssl.SslContext;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sets up each connection for HTTP/1.1 or HTTP/2. Both end in the same handlers: on the connection, or on each stream. */
final class Pipelines extends ChannelInitializer<Channel> {
    /** The event that tells a channel to finish what is under way and then close. */
    static final Object DRAIN = new Object();

    /** Long enough for the most rules that a request may have. */
    static final int LONGEST_LINE = 64 << 10;

    static final int LONGEST_HEADERS = 32 << 10;

    private static final Logger LOG = LoggerFactory.getLogger(Pipelines.class);

    private final Services services;
    private final @Nullable SslContext tls;
    private final ChannelGroup channels;
    private final AtomicInteger connections = new AtomicInteger();

    /** Enters connections and HTTP/2 streams in the group. */
    Pipelines(Services services, @Nullable SslContext tls, ChannelGroup channels) {
        this.services = services;
        this.tls = tls;
        this.channels = channels;
        // Loading the codecs would otherwise delay the first request on an event loop.
        EmbeddedChannel rehearsal = new EmbeddedChannel();
        addHttp(rehearsal, http1Codec());
        rehearsal.finishAndReleaseAll();
    }

    static void closeOn(Channel channel, Throwable cause) {
        if (cause instanceof IOException || cause instanceof CodecException || cause instanceof Http2Exception) {
            LOG.debug("Closing a connection that broke", cause);
        } else {
            LOG.warn("Closing a connection after an unexpected failure", cause);
        }
        channel.close();
    }

    @Override
    protected void initChannel(Channel channel) {
        services.metrics().connectionOpened();
        channel.closeFuture().addListener(closed -> {
            connections.decrementAndGet();
            services.metrics().connectionClosed();
        });
        if (connections.incrementAndGet() > services.settings().get(Setting.MAX_CONNECTIONS)) {
            LOG.warn(
                    "Refused a connection: {}",
                    services.settings().refusal(Setting.MAX_CONNECTIONS, "there are too many"));
            channel.close();
            return;
        }
        channels.add(channel);
        if (tls == null) {
            HttpServerCodec http1 = http1Codec();
            ChannelHandler priorKnowledge = initializer(connection ->
                    connection.pipeline().addLast(http2Codec(), streams(), new Http2Connection(services.settings())));
            addHttp(channel, new CleartextHttp2ServerUpgradeHandler(http1, h2cUpgrade(http1), priorKnowledge));
        } else {
            channel.pipeline().addLast(tls.newHandler(channel.alloc()), alpn());
        }
    }

    private void addHttp(Channel channel, ChannelHandler codec) {
        channel.pipeline().addLast(new Pacer(), codec, new HttpHandler(channel, services));
    }

    private ChannelHandler alpn() {
        return new ApplicationProtocolNegotiationHandler(ApplicationProtocolNames.HTTP_1_1) {
            @Override
            protected void configurePipeline(ChannelHandlerContext context, String protocol) {
                if (protocol.equals(ApplicationProtocolNames.HTTP_2)) {
                    context.pipeline().addLast(http2Codec(), streams(), new Http2Connection(services.settings()));
                } else {
                    addHttp(context.channel(), http1Codec());
                }
            }

            @Override
            protected void handshakeFailure(ChannelHandlerContext context, Throwable cause) {
                closeOn(context.channel(), cause);
            }
        };
    }

    private HttpServerUpgradeHandler h2cUpgrade(HttpServerCodec http1) {
        return new HttpServerUpgradeHandler(
                http1,
                protocol -> new Http2ServerUpgradeCodec(
                        http2Codec(), streams(), new Http2Connection(services.settings()))) {
            /** A request with a body would have to be buffered whole before the switch, and one behind others must wait its turn. */
            @Override
            protected boolean shouldHandleUpgradeRequest(HttpRequest request) {
                return "h2c".equals(request.headers().get("Upgrade"))
                        && HttpUtil.getContentLength(request, 0L) == 0
                        && !HttpUtil.isTransferEncodingChunked(request)
                        && ctx().pipeline().get(HttpHandler.class).isIdle();
            }
        };
    }

    private static HttpServerCodec http1Codec() {
        return new HttpServerCodec(new HttpDecoderConfig()
                .setMaxInitialLineLength(LONGEST_LINE)
                .setMaxHeaderSize(LONGEST_HEADERS)
                .setMaxChunkSize(64 << 10));
    }

    private Http2FrameCodec http2Codec() {
        return Http2FrameCodecBuilder.forServer()
                .initialSettings(Http2Settings.defaultSettings()
                        .maxConcurrentStreams(services.settings().get(Setting.MAX_STREAMS_PER_CONNECTION))
                        .maxHeaderListSize(LONGEST_LINE + LONGEST_HEADERS)
                        .initialWindowSize(Intake.STREAM_WINDOW))
                .gracefulShutdownTimeoutMillis(
                        services.settings().get(Setting.SHUTDOWN_GRACE).toMillis())
                .build();
    }

    private Http2MultiplexHandler streams() {
        return new Http2MultiplexHandler(initializer(stream -> {
            channels.add(stream);
            addHttp(stream, new Http2StreamFrameToHttpObjectCodec(true));
        }));
    }

    private static ChannelHandler initializer(Consumer<Channel> setUp) {
        return new ChannelInitializer<>() {
            @Override
            protected void initChannel(Channel channel) {
                setUp.accept(channel);
            }
        };
    }
}
