package dev.pjs.transport.netty.websocket;

import dev.pjs.application.monitoring.ServerMetrics;
import dev.pjs.application.request.Problem;
import dev.pjs.application.resource.Pressure;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.Delivery;
import dev.pjs.application.transport.Framing;
import dev.pjs.transport.netty.access.AccessControl;
import dev.pjs.transport.netty.compression.CompressorPool;
import dev.pjs.transport.netty.http.RequestSyntax;
import dev.pjs.transport.netty.http.Response;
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
import io.netty.handler.codec.http.websocketx.extensions.WebSocketServerExtensionHandler;
import io.netty.handler.codec.http2.Http2StreamChannel;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;

/** Turns an HTTP/1.1 connection into a WebSocket. One is shared by all connections. */
public final class WebSocketUpgrader {
    private static final String VERSION = "Sec-WebSocket-Version";

    private final Settings settings;
    private final StreamOpener opener;
    private final UploadBudget uploads;
    private final CompressorPool compressors;
    private final Pressure pressure;
    private final ServerMetrics metrics;
    private final Executor workers;

    public WebSocketUpgrader(
            Settings settings,
            StreamOpener opener,
            UploadBudget uploads,
            CompressorPool compressors,
            Pressure pressure,
            ServerMetrics metrics,
            Executor workers) {
        this.settings = settings;
        this.opener = opener;
        this.uploads = uploads;
        this.compressors = compressors;
        this.pressure = pressure;
        this.metrics = metrics;
        this.workers = workers;
    }

    /** Returns the refusal of a request that is not a valid handshake (RFC 6455, section 4.2), or else empty. */
    public static Optional<Response> checkHandshake(HttpRequest request, Channel channel) {
        HttpHeaders headers = request.headers();
        if (channel instanceof Http2StreamChannel
                || RequestSyntax.isHttp10(request)
                || !request.method().equals(HttpMethod.GET)
                || !headers.contains("Upgrade", "websocket", true)
                || !headers.containsValue("Connection", "upgrade", true)
                || !headers.contains(VERSION)) {
            return badRequest("expected a WebSocket handshake, of version 13, over HTTP/1.1");
        } else if (!headers.getAll(VERSION).equals(List.of("13"))) {
            return Optional.of(Response.problem(new Problem(426, "upgrade_required", VERSION + ": expected 13"))
                    .with("Upgrade", "websocket")
                    .with(VERSION, "13"));
        } else if (!String.join(",", headers.getAll("Sec-WebSocket-Key")).matches("[A-Za-z0-9+/]{22}==")) {
            return badRequest("Sec-WebSocket-Key: expected 16 bytes in base64");
        }
        return Optional.empty();
    }

    private static Optional<Response> badRequest(String detail) {
        return Optional.of(Response.problem(Problem.badRequest(detail)));
    }

    /** Replaces the HTTP handler at {@code http} with the WebSocket handlers, and completes the handshake. */
    public void upgrade(ChannelHandlerContext http, HttpRequest request, AccessControl.Client client) {
        int maxBytes = settings.get(Setting.MAX_BODY_BYTES);
        boolean compress = settings.get(Setting.COMPRESSION);
        ChannelPipeline pipeline = http.pipeline();
        MessageMeter meter = new MessageMeter(uploads);
        pipeline.addFirst(meter.counter());
        if (compress) {
            DeflateNegotiation deflate = new DeflateNegotiation(http.channel(), compressors, maxBytes);
            pipeline.addLast(new ReservedBitsCheck(deflate), new WebSocketServerExtensionHandler(deflate));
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
