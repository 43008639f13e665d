package dev.pjs.transport.netty.websocket;

import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.Delivery;
import dev.pjs.transport.netty.channel.ChannelShutdown;
import dev.pjs.transport.netty.channel.ConnectionTimers;
import dev.pjs.transport.netty.channel.LingeringClose;
import dev.pjs.transport.netty.channel.Workers;
import dev.pjs.transport.netty.flow.SlowLinkSimulator;
import dev.pjs.transport.netty.upload.UploadBudget;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.CodecException;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.codec.compression.DecompressionException;
import io.netty.handler.codec.http.websocketx.CorruptedWebSocketFrameException;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Executor;

/**
 * The last handler of a WebSocket's pipeline. It gives messages to a worker one at a time, sends pings, and closes the
 * connection when the client stalls or stops responding.
 */
final class WebSocketHandler extends SimpleChannelInboundHandler<WebSocketFrame> {
    /** What to do about a message, and its charge to the upload budget. */
    private record Message(Runnable action, UploadBudget.Share share) {}

    private final Channel channel;
    private final Settings settings;
    private final Executor workers;
    private final WebSocketLink link;
    private final Delivery delivery;
    private final WebSocketMessages messages;
    private final MessageMeter meter;
    private final ConnectionTimers timers = new ConnectionTimers();

    /** The head is the message being handled. Reading pauses meanwhile, which bounds the queue. */
    private final Queue<Message> inbox = new ArrayDeque<>();

    private long lastActivity = System.nanoTime();
    private long bytesAtLastCheck;
    private boolean pingDue;

    WebSocketHandler(
            WebSocketLink link,
            Delivery delivery,
            WebSocketMessages messages,
            MessageMeter meter,
            Settings settings,
            Executor workers) {
        this.channel = link.channel();
        this.link = link;
        this.delivery = delivery;
        this.messages = messages;
        this.meter = meter;
        this.settings = settings;
        this.workers = workers;
    }

    @Override
    public void handlerAdded(ChannelHandlerContext context) {
        timers.start(channel, settings, this::heartbeat, this::checkProgress);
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
        lastActivity = System.nanoTime();
        if (frame instanceof TextWebSocketFrame) {
            SlowLinkSimulator.chargeRoundTrip(channel);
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
        if (event == ChannelShutdown.DRAIN) {
            delivery.finish();
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        String tooLarge = settings.refusal(Setting.MAX_BODY_BYTES, "the message has too many bytes");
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
        } else if (cause instanceof CodecException) {
            link.close(WebSocketCloseStatus.INVALID_PAYLOAD_DATA, "the message cannot be decompressed");
        } else {
            ChannelShutdown.closeOnError(channel, cause);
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
            Workers.offload(
                    workers,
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
        message.share.memory().end();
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

    /**
     * Closes a stalled or silent connection. A ping can queue behind frames for a slow client, so sending counts as
     * activity.
     */
    private void checkProgress() {
        Duration stallTimeout = settings.get(Setting.STALL_TIMEOUT);
        link.closeIfStalled(stallTimeout);
        if (!inbox.isEmpty()) {
            meter.resetStallTimer();
        }
        if (meter.isStalled(stallTimeout)) {
            meter.take().close();
            link.close(
                    WebSocketCloseStatus.POLICY_VIOLATION,
                    "the message made no progress: the limit is " + stallTimeout.toMillis() + " ms (stall_timeout)");
        } else if (link.bytes() != bytesAtLastCheck || !inbox.isEmpty() || meter.isReceiving()) {
            bytesAtLastCheck = link.bytes();
            lastActivity = System.nanoTime();
        } else if (System.nanoTime() - lastActivity
                > stallTimeout.plus(settings.get(Setting.HEARTBEAT)).toNanos()) {
            LingeringClose.closeWithoutLingering(channel);
        }
    }
}
