package dev.pjs.transport.netty;

import dev.pjs.application.transport.Delivery;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.LastHttpContent;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Writes one HTTP response, no faster than it is read. */
final class ResponseWriter extends ChannelLink {
    private static final int PIECES_A_FLUSH = 16;

    private final Services services;
    private final Runnable onEnd;
    private @Nullable Delivery delivery;
    private @Nullable ByteBuf piece;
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
            send(head, 0);
            onWritable(() -> channel.eventLoop().execute(() -> writeMore(content)));
            writeMore(content);
        }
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

    private void writeMore(ByteBuffer content) {
        if (!content.hasRemaining() || !isWritable()) {
            return;
        }
        for (int i = 0; i < PIECES_A_FLUSH && content.hasRemaining() && isWritable(); i++) {
            int count = Math.min(content.remaining(), PIECE);
            piece = channel.alloc().buffer(count).writeBytes(content.slice(content.position(), count));
            content.position(content.position() + count);
            sendPiece();
        }
        if (content.hasRemaining()) {
            flush();
        } else {
            end();
        }
    }

    private void sendPiece() {
        ByteBuf full = piece;
        piece = null;
        if (full != null) {
            send(new DefaultHttpContent(full), full.readableBytes());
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
