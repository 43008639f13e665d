package dev.pjs.transport.netty;

import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.transport.Delivery;
import dev.pjs.application.transport.Framing;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.codec.compression.DecompressionException;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.websocketx.CorruptedWebSocketFrameException;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketFrameAggregator;
import io.netty.handler.codec.http.websocketx.WebSocketServerProtocolConfig;
import io.netty.handler.codec.http.websocketx.WebSocketServerProtocolHandler;
import io.netty.handler.codec.http.websocketx.extensions.compression.WebSocketServerCompressionHandler;
import io.netty.handler.codec.http2.Http2StreamChannel;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;

/** One WebSocket: takes its messages in order, keeps it alive, and gives up on a peer that has gone silent. */
final class WebSocketHandler extends SimpleChannelInboundHandler<WebSocketFrame> {
    private final Channel channel;
    private final Services services;
    private final WebSocketLink link;
    private final Delivery delivery;
    private final WebSocketMessages messages;
    private final Timers timers = new Timers();

    /** The first is being handled. Reading stops meanwhile, which bounds the rest. */
    private final Queue<Runnable> inbox = new ArrayDeque<>();

    private long lastSignOfLife = System.nanoTime();
    private long bytesAtLastCheck;
    private boolean pingDue;

    private WebSocketHandler(Channel channel, Services services, Gate.Client client) {
        this.channel = channel;
        this.services = services;
        this.link = new WebSocketLink(channel);
        this.delivery = Delivery.start(
                streams -> {}, link, Framing.MESSAGES, channel.eventLoop(), services.settings(), services.metrics());
        this.messages = new WebSocketMessages(services, client, delivery);
        link.onWritable(delivery::demand);
    }

    static boolean isHandshake(HttpRequest request, Channel channel) {
        HttpHeaders headers = request.headers();
        return !(channel instanceof Http2StreamChannel)
                && request.method().equals(HttpMethod.GET)
                && headers.contains("Upgrade", "websocket", true)
                && headers.containsValue("Connection", "upgrade", true)
                && headers.contains("Sec-WebSocket-Version", "13", false)
                && headers.contains("Sec-WebSocket-Key");
    }

    /** Replaces the HTTP handler whose context this is, and answers the handshake. */
    static void takeOver(ChannelHandlerContext http, HttpRequest request, Services services, Gate.Client client) {
        int most = services.settings().get(Setting.MAX_BODY_BYTES);
        boolean compress = services.settings().get(Setting.COMPRESSION);
        ChannelPipeline pipeline = http.pipeline();
        if (compress) {
            pipeline.addLast(new WebSocketServerCompressionHandler(most));
        }
        pipeline.addLast(
                new WebSocketServerProtocolHandler(WebSocketServerProtocolConfig.newBuilder()
                        .websocketPath("/ws")
                        .maxFramePayloadLength(most)
                        .allowExtensions(compress)
                        .closeOnProtocolViolation(false)
                        .dropPongFrames(false)
                        .forceCloseTimeoutMillis(1000)
                        .build()),
                new WebSocketFrameAggregator(most),
                new WebSocketHandler(http.channel(), services, client));
        http.fireChannelRead(new DefaultFullHttpRequest(
                request.protocolVersion(),
                HttpMethod.GET,
                "/ws",
                Unpooled.EMPTY_BUFFER,
                request.headers(),
                EmptyHttpHeaders.INSTANCE));
        pipeline.remove(http.handler());
    }

    @Override
    public void handlerAdded(ChannelHandlerContext context) {
        timers.start(channel, services.settings(), this::heartbeat, this::checkProgress);
    }

    @Override
    public void handlerRemoved(ChannelHandlerContext context) {
        timers.stop();
        inbox.clear();
        delivery.close();
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, WebSocketFrame frame) {
        lastSignOfLife = System.nanoTime();
        if (frame instanceof TextWebSocketFrame) {
            Pacer.chargeRoundTrip(channel);
            byte[] json = ByteBufUtil.getBytes(frame.content());
            enqueue(() -> messages.handle(json));
        } else if (!(frame instanceof PongWebSocketFrame)) {
            enqueue(() -> delivery.refuse(null, Problem.badRequest("expected a text message, found a binary one")));
        }
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        link.writabilityChanged();
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event == Pipelines.DRAIN) {
            delivery.finish();
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        String tooLarge = services.settings().refusal(Setting.MAX_BODY_BYTES, "the message has too many bytes");
        if (cause instanceof TooLongFrameException) {
            // The aggregator skips the rest of the message, so the connection can go on.
            delivery.refuse(null, new Problem(413, "too_large", tooLarge));
        } else if (cause instanceof CorruptedWebSocketFrameException corrupt) {
            boolean large = corrupt.closeStatus().equals(WebSocketCloseStatus.MESSAGE_TOO_BIG);
            link.close(
                    corrupt.closeStatus(),
                    large ? tooLarge : corrupt.closeStatus().reasonText());
        } else if (cause instanceof DecompressionException
                && String.valueOf(cause.getMessage()).contains("maximum size")) {
            link.close(WebSocketCloseStatus.MESSAGE_TOO_BIG, tooLarge);
        } else {
            Pipelines.closeOn(channel, cause);
        }
    }

    private void enqueue(Runnable message) {
        inbox.add(message);
        if (inbox.size() == 1) {
            handleNext();
        }
    }

    private void handleNext() {
        Runnable next = inbox.peek();
        channel.config().setAutoRead(next == null);
        if (next != null) {
            services.offload(
                    () -> {
                        next.run();
                        handled();
                    },
                    problem -> {
                        delivery.refuse(null, problem);
                        handled();
                    });
        }
    }

    private void handled() {
        if (channel.isActive()) {
            channel.eventLoop().execute(() -> {
                inbox.poll();
                handleNext();
            });
        }
    }

    private void heartbeat() {
        pingDue = !pingDue;
        if (!pingDue && link.isWritable()) {
            link.send(new PingWebSocketFrame(), 0);
            link.flush();
        }
    }

    /** A pong waits behind the frames that a slow reader is still taking, so taking them is a sign of life too. */
    private void checkProgress() {
        Duration stallTimeout = services.settings().get(Setting.STALL_TIMEOUT);
        link.closeIfStalled(stallTimeout);
        if (link.bytes() != bytesAtLastCheck || !inbox.isEmpty()) {
            bytesAtLastCheck = link.bytes();
            lastSignOfLife = System.nanoTime();
        } else if (System.nanoTime() - lastSignOfLife
                > stallTimeout.plus(services.settings().get(Setting.HEARTBEAT)).toNanos()) {
            channel.close();
        }
    }
}
