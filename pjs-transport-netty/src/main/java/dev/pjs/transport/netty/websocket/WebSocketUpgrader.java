package dev.pjs.transport.netty.websocket;

import dev.pjs.application.monitoring.ServerMetrics;
import dev.pjs.application.resource.Pressure;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.Delivery;
import dev.pjs.application.transport.Framing;
import dev.pjs.transport.netty.access.AccessControl;
import dev.pjs.transport.netty.upload.UploadBudget;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.websocketx.WebSocketServerProtocolConfig;
import io.netty.handler.codec.http.websocketx.WebSocketServerProtocolHandler;
import io.netty.handler.codec.http.websocketx.extensions.compression.WebSocketServerCompressionHandler;
import io.netty.handler.codec.http2.Http2StreamChannel;
import java.util.concurrent.Executor;

/** Turns an HTTP/1.1 connection into a WebSocket. One is shared by all connections. */
public final class WebSocketUpgrader {
    private final Settings settings;
    private final StreamOpener opener;
    private final UploadBudget uploads;
    private final Pressure pressure;
    private final ServerMetrics metrics;
    private final Executor workers;

    public WebSocketUpgrader(
            Settings settings,
            StreamOpener opener,
            UploadBudget uploads,
            Pressure pressure,
            ServerMetrics metrics,
            Executor workers) {
        this.settings = settings;
        this.opener = opener;
        this.uploads = uploads;
        this.pressure = pressure;
        this.metrics = metrics;
        this.workers = workers;
    }

    public static boolean isHandshake(HttpRequest request, Channel channel) {
        HttpHeaders headers = request.headers();
        return !(channel instanceof Http2StreamChannel)
                && request.method().equals(HttpMethod.GET)
                && headers.contains("Upgrade", "websocket", true)
                && headers.containsValue("Connection", "upgrade", true)
                && headers.contains("Sec-WebSocket-Version", "13", false)
                && headers.contains("Sec-WebSocket-Key");
    }

    /** Replaces the HTTP handler at {@code http} with the WebSocket handlers, and completes the handshake. */
    public void upgrade(ChannelHandlerContext http, HttpRequest request, AccessControl.Client client) {
        int maxBytes = settings.get(Setting.MAX_BODY_BYTES);
        boolean compress = settings.get(Setting.COMPRESSION);
        ChannelPipeline pipeline = http.pipeline();
        MessageMeter meter = new MessageMeter(uploads);
        pipeline.addFirst(meter.counter());
        if (compress) {
            pipeline.addLast(new WebSocketServerCompressionHandler(maxBytes));
        }
        pipeline.addLast(
                meter.counter(),
                new WebSocketServerProtocolHandler(WebSocketServerProtocolConfig.newBuilder()
                        .websocketPath("/ws")
                        .maxFramePayloadLength(maxBytes)
                        .allowExtensions(compress)
                        .closeOnProtocolViolation(false)
                        .dropPongFrames(false)
                        .forceCloseTimeoutMillis(1000)
                        .build()),
                new FragmentAggregator(maxBytes, meter),
                newHandler(http.channel(), client, meter));
        http.fireChannelRead(new DefaultFullHttpRequest(
                request.protocolVersion(),
                HttpMethod.GET,
                "/ws",
                Unpooled.EMPTY_BUFFER,
                request.headers(),
                EmptyHttpHeaders.INSTANCE));
        pipeline.remove(http.handler());
    }

    private WebSocketHandler newHandler(Channel channel, AccessControl.Client client, MessageMeter meter) {
        WebSocketLink link = new WebSocketLink(channel, pressure);
        Delivery delivery =
                Delivery.start(streams -> {}, link, Framing.MESSAGES, channel.eventLoop(), settings, metrics, pressure);
        link.onWritable(delivery::demand);
        WebSocketMessages messages = new WebSocketMessages(settings, opener, client, delivery);
        return new WebSocketHandler(link, delivery, messages, meter, settings, workers);
    }
}
