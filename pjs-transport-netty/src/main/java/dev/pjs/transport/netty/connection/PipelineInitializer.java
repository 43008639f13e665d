package dev.pjs.transport.netty.connection;

import dev.pjs.application.monitoring.ServerMetrics;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.transport.netty.channel.ChannelShutdown;
import dev.pjs.transport.netty.channel.LingeringClose;
import dev.pjs.transport.netty.flow.SlowLinkSimulator;
import dev.pjs.transport.netty.http.RequestTarget;
import dev.pjs.transport.netty.upload.UploadThrottle;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.channel.group.ChannelGroup;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpServerUpgradeHandler;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http2.CleartextHttp2ServerUpgradeHandler;
import io.netty.handler.codec.http2.Http2FrameCodec;
import io.netty.handler.codec.http2.Http2FrameCodecBuilder;
import io.netty.handler.codec.http2.Http2MultiplexHandler;
import io.netty.handler.codec.http2.Http2ServerUpgradeCodec;
import io.netty.handler.codec.http2.Http2Settings;
import io.netty.handler.codec.http2.Http2StreamFrameToHttpObjectCodec;
import io.netty.handler.ssl.ApplicationProtocolNames;
import io.netty.handler.ssl.ApplicationProtocolNegotiationHandler;
import io.netty.handler.ssl.SslHandler;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Builds each connection's pipeline: TLS if configured, then HTTP/1.1 or HTTP/2. An HTTP/1.1 connection and an HTTP/2
 * stream both end in an {@link HttpHandler}.
 */
final class PipelineInitializer extends ChannelInitializer<Channel> {

    private final Settings settings;
    private final ServerMetrics metrics;
    private final Function<Channel, HttpHandler> handlers;
    private final Tls tls;
    private final ChannelGroup channels;
    private final ConnectionLimit limit;

    /** Every connection and HTTP/2 stream is added to {@code channels}, so that it can be drained at shutdown. */
    PipelineInitializer(
            Settings settings,
            ServerMetrics metrics,
            Function<Channel, HttpHandler> handlers,
            Tls tls,
            ChannelGroup channels) {
        this.settings = settings;
        this.metrics = metrics;
        this.handlers = handlers;
        this.tls = tls;
        this.channels = channels;
        this.limit = new ConnectionLimit(settings.get(Setting.MAX_CONNECTIONS));
        // Loading the codecs would otherwise delay the first request on an event loop.
        EmbeddedChannel warmUp = new EmbeddedChannel();
        addHttp(warmUp, http1Codec());
        warmUp.finishAndReleaseAll();
    }

    @Override
    protected void initChannel(Channel channel) {
        metrics.connectionOpened();
        channel.closeFuture().addListener(closed -> metrics.connectionClosed());
        limit.add(channel);

        channel.pipeline().addLast(new LingeringClose(settings.get(Setting.STALL_TIMEOUT)));
        channels.add(channel);
        SslHandler encryption = tls.newHandler(channel.alloc());
        if (encryption == null) {
            HttpServerCodec http1 = http1Codec();
            ChannelHandler priorKnowledge = initializer(connection ->
                    connection.pipeline().addLast(http2Codec(), streams(), new Http2ConnectionCloser(settings)));
            addHttp(channel, new CleartextHttp2ServerUpgradeHandler(http1, h2cUpgrade(http1), priorKnowledge));
        } else {
            channel.pipeline().addLast(encryption, alpn());
        }
    }

    private void addHttp(Channel channel, ChannelHandler codec) {
        channel.pipeline().addLast(new SlowLinkSimulator(), codec, handlers.apply(channel));
    }

    private ChannelHandler alpn() {
        return new ApplicationProtocolNegotiationHandler(ApplicationProtocolNames.HTTP_1_1) {
            @Override
            protected void configurePipeline(ChannelHandlerContext context, String protocol) {
                if (protocol.equals(ApplicationProtocolNames.HTTP_2)) {
                    context.pipeline().addLast(http2Codec(), streams(), new Http2ConnectionCloser(settings));
                } else {
                    addHttp(context.channel(), http1Codec());
                }
            }

            @Override
            protected void handshakeFailure(ChannelHandlerContext context, Throwable cause) {
                ChannelShutdown.closeOnError(context.channel(), cause);
            }
        };
    }

    private HttpServerUpgradeHandler h2cUpgrade(HttpServerCodec http1) {
        return new HttpServerUpgradeHandler(
                http1,
                protocol -> new Http2ServerUpgradeCodec(http2Codec(), streams(), new Http2ConnectionCloser(settings))) {
            /**
             * Does not upgrade a request with a body, which would be buffered whole, or one pipelined behind another.
             */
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
                .setMaxInitialLineLength(RequestTarget.MAX_LINE_BYTES)
                .setMaxHeaderSize(RequestTarget.MAX_HEADER_BYTES)
                .setMaxChunkSize(64 << 10));
    }

    private Http2FrameCodec http2Codec() {
        return Http2FrameCodecBuilder.forServer()
                .initialSettings(Http2Settings.defaultSettings()
                        .maxConcurrentStreams(settings.get(Setting.MAX_STREAMS_PER_CONNECTION))
                        .maxHeaderListSize(RequestTarget.MAX_LINE_BYTES + RequestTarget.MAX_HEADER_BYTES)
                        .initialWindowSize(UploadThrottle.STREAM_WINDOW))
                .gracefulShutdownTimeoutMillis(
                        settings.get(Setting.SHUTDOWN_GRACE).toMillis())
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
