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
import io.netty.handler.codec.http.websocketx.WebSocketServerProtocolConfig;
import io.netty.handler.codec.http.websocketx.WebSocketServerProtocolHandler;
import io.netty.handler.codec.http.websocketx.extensions.compression.WebSocketServerCompressionHandler;
import io.netty.handler.codec.http2.Http2StreamChannel;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;

/** One WebSocket: takes its messages in order, keeps it alive, and gives up on a peer that has gone silent. */
final class WebSocketHandler extends SimpleChannelInboundHandler<WebSocketFrame> {
    /** What to do about a message, and its charge to the upload budget. */
    private record Message(Runnable action, UploadBudget.Share share) {}

    private final Channel channel;
    private final Services services;
    private final WebSocketLink link;
    private final Delivery delivery;
    private final WebSocketMessages messages;
    private final MessageMeter meter;
    private final Timers timers = new Timers();

    /** The first is being handled. Reading stops meanwhile, which bounds the rest. */
    private final Queue<Message> inbox = new ArrayDeque<>();

    private long lastSignOfLife = System.nanoTime();
    private long bytesAtLastCheck;
    private boolean pingDue;

    private WebSocketHandler(Channel channel, Services services, Gate.Client client, MessageMeter meter) {
        this.meter = meter;
        this.channel = channel;
        this.services = services;
        this.link = new WebSocketLink(channel, services.guard());
        this.delivery = Delivery.start(
                streams -> {},
                link,
                Framing.MESSAGES,
                channel.eventLoop(),
                services.settings(),
                services.metrics(),
                services.guard());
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
        MessageMeter meter = new MessageMeter(services.uploads());
        pipeline.addFirst(meter.counter());
        if (compress) {
            pipeline.addLast(new WebSocketServerCompressionHandler(most));
        }
        pipeline.addLast(
                meter.counter(),
                new WebSocketServerProtocolHandler(WebSocketServerProtocolConfig.newBuilder()
                        .websocketPath("/ws")
                        .maxFramePayloadLength(most)
                        .allowExtensions(compress)
                        .closeOnProtocolViolation(false)
                        .dropPongFrames(false)
                        .forceCloseTimeoutMillis(1000)
                        .build()),
                new Fragments(most, meter),
                new WebSocketHandler(http.channel(), services, client, meter));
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
        meter.take().close();
        inbox.forEach(waiting -> waiting.share.close());
        inbox.clear();
        delivery.close();
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, WebSocketFrame frame) {
        lastSignOfLife = System.nanoTime();
        if (frame instanceof TextWebSocketFrame) {
            Pacer.chargeRoundTrip(channel);
            byte[] json = ByteBufUtil.getBytes(frame.content());
            UploadBudget.Share share = meter.take();
            enqueue(new Message(() -> messages.handle(json, share), share));
        } else if (!(frame instanceof PongWebSocketFrame)) {
            Problem binary = Problem.badRequest("expected a text message, found a binary one");
            enqueue(new Message(() -> delivery.refuse(null, binary), meter.take()));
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
            // The rest of the message is skipped, so the connection can go on.
            delivery.refuse(null, new Problem(413, "too_large", tooLarge));
        } else if (cause instanceof Problem overBudget) {
            // Bytes have been dropped, so nothing that follows them could be decoded.
            channel.config().setAutoRead(false);
            link.close(WebSocketCloseStatus.TRY_AGAIN_LATER, overBudget.getMessage());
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

    private void enqueue(Message message) {
        inbox.add(message);
        if (inbox.size() == 1) {
            handleNext();
        }
    }

    private void handleNext() {
        Message next = inbox.peek();
        channel.config().setAutoRead(next == null);
        if (next != null) {
            services.offload(
                    () -> {
                        next.action.run();
                        handled(next);
                    },
                    problem -> {
                        delivery.refuse(null, problem);
                        handled(next);
                    });
        }
    }

    private void handled(Message message) {
        message.share.job.end();
        message.share.release();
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
        if (!inbox.isEmpty()) {
            meter.excuse();
        }
        if (meter.isStalled(stallTimeout)) {
            meter.take().close();
            link.close(
                    WebSocketCloseStatus.POLICY_VIOLATION,
                    "the message made no progress: the limit is " + stallTimeout.toMillis() + " ms (stall_timeout)");
        } else if (link.bytes() != bytesAtLastCheck || !inbox.isEmpty() || meter.isReceiving()) {
            bytesAtLastCheck = link.bytes();
            lastSignOfLife = System.nanoTime();
        } else if (System.nanoTime() - lastSignOfLife
                > stallTimeout.plus(services.settings().get(Setting.HEARTBEAT)).toNanos()) {
            channel.close();
        }
    }
}
