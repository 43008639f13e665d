package dev.pjs.transport.netty;

import dev.pjs.application.transport.ByteSource;
import dev.pjs.application.transport.Delivery;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http2.DefaultHttp2ResetFrame;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2StreamChannel;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Writes one HTTP response, no faster than it is read. */
final class ResponseWriter extends ChannelLink {
    private final Services services;
    private final Runnable onEnd;
    private @Nullable Delivery delivery;
    private @Nullable BytePump pump;
    private @Nullable ByteBuf piece;
    private boolean endsByClosing;
    private long requestedAt;
    private boolean awaitsFirstFrame;

    /** The callback runs when the last byte has reached the kernel. */
    ResponseWriter(Channel channel, Services services, Runnable onEnd) {
        super(channel);
        this.services = services;
        this.onEnd = onEnd;
    }

    /** A short body goes with its head, so that the compressor can see that it is not worth its while. */
    void writeBytes(HttpResponse head, ByteBuffer content) {
        if (content.remaining() <= PIECE) {
            ByteBuf body = Unpooled.wrappedBuffer(content);
            finishWith(
                    new DefaultFullHttpResponse(
                            head.protocolVersion(), head.status(), body, head.headers(), EmptyHttpHeaders.INSTANCE),
                    body.readableBytes());
        } else {
            writePulled(head, ByteSource.of(content));
        }
    }

    void writePulled(HttpResponse head, ByteSource source) {
        endsByClosing = head.protocolVersion().equals(HttpVersion.HTTP_1_0);
        send(head, 0);
        BytePump started = new BytePump(source, this, channel.eventLoop());
        pump = started;
        onWritable(started::demand);
        started.start();
    }

    void writeFrames(HttpResponse head, Response.Frames frames, long startNanos) {
        requestedAt = startNanos;
        awaitsFirstFrame = true;
        send(head, 0);
        Delivery started = Delivery.start(
                frames.feed(), this, frames.framing(), channel.eventLoop(), services.settings(), services.metrics());
        delivery = started;
        onWritable(started::demand);
        // By then the skeleton has taken the head along, unless the stream has to wait.
        channel.eventLoop().execute(channel::flush);
    }

    /** Twice in each heartbeat interval. */
    void tick() {
        if (delivery != null) {
            delivery.tick();
        }
    }

    /** Lets streams that are under way finish, and waits for no more. */
    void drain() {
        if (delivery != null) {
            delivery.finish();
        }
    }

    /** The reader has gone. */
    void abandon() {
        if (delivery != null) {
            delivery.close();
        }
        if (pump != null) {
            pump.close();
        }
    }

    /** Polls a source once, and returns what that did. */
    int pull(ByteSource source) {
        ByteBuf filling = piece == null ? channel.alloc().directBuffer(PIECE, PIECE) : piece;
        piece = filling;
        int count = source.poll(filling.nioBuffer(filling.writerIndex(), filling.writableBytes()));
        filling.writerIndex(filling.writerIndex() + Math.max(0, count));
        if (!filling.isWritable()) {
            sendPiece();
        }
        return count;
    }

    /** Sends what has been written, and then breaks the transfer off, so that the reader cannot take it for whole. */
    void fail() {
        onWritable(this::breakOff);
        flush();
        writabilityChanged();
    }

    @Override
    public void write(byte[] bytes, int length) {
        if (awaitsFirstFrame && length > ":\n\n".length()) {
            awaitsFirstFrame = false;
            services.metrics().firstFrame(System.nanoTime() - requestedAt);
        }
        for (int from = 0; from < length; ) {
            ByteBuf filling =
                    piece == null ? channel.alloc().buffer(length > PIECE / 16 ? PIECE : length, PIECE) : piece;
            piece = filling;
            int count = Math.min(length - from, filling.maxWritableBytes());
            filling.writeBytes(bytes, from, count);
            from += count;
            if (filling.readableBytes() == PIECE) {
                sendPiece();
            }
        }
    }

    @Override
    public void flush() {
        sendPiece();
        super.flush();
    }

    @Override
    public void end() {
        sendPiece();
        finishWith(LastHttpContent.EMPTY_LAST_CONTENT, 0);
    }

    private void breakOff() {
        onWritable(() -> {});
        if (channel instanceof Http2StreamChannel) {
            channel.writeAndFlush(new DefaultHttp2ResetFrame(Http2Error.INTERNAL_ERROR));
            channel.close();
        } else if (endsByClosing) {
            reset();
        } else {
            channel.close();
        }
    }

    private void sendPiece() {
        ByteBuf full = piece;
        piece = null;
        if (full != null && full.isReadable()) {
            send(new DefaultHttpContent(full), full.readableBytes());
        } else if (full != null) {
            full.release();
        }
    }

    private void finishWith(Object last, int contentBytes) {
        onWritable(() -> {});
        send(last, contentBytes).addListener(written -> {
            if (written.isSuccess()) {
                onEnd.run();
            }
        });
        flush();
    }
}
