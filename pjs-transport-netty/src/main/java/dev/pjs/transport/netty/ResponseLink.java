package dev.pjs.transport.netty;

import dev.pjs.application.resource.Pressure;
import dev.pjs.application.transport.ByteSource;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http2.DefaultHttp2ResetFrame;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2StreamChannel;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The body of one HTTP response, in pieces, and through a compressor if it has one. */
final class ResponseLink extends ChannelLink {
    private final Runnable onEnd;
    private final FastReader fastReader;
    private @Nullable CompressionStage stage;
    private @Nullable ByteBuf piece;
    private @Nullable Runnable onFirstFrame;
    private boolean endsByClosing;

    /** The callback runs when the last byte has reached the kernel. */
    ResponseLink(Channel channel, Pressure pressure, Runnable onEnd) {
        super(channel, pressure);
        this.onEnd = onEnd;
        this.fastReader = new FastReader(channel);
    }

    void begin(HttpResponse head, @Nullable CompressionStage compression) {
        stage = compression;
        endsByClosing = head.protocolVersion().equals(HttpVersion.HTTP_1_0);
        send(head, 0);
    }

    void onFirstFrame(Runnable callback) {
        onFirstFrame = callback;
    }

    @Override
    public boolean isWritable() {
        return super.isWritable() && (stage == null || (!stage.isBusy() && hasRoomAfter(stage.collected())));
    }

    @Override
    public void write(byte[] bytes, int length) {
        if (onFirstFrame != null && length > ":\n\n".length()) {
            onFirstFrame.run();
            onFirstFrame = null;
        }
        for (int from = 0; from < length; ) {
            ByteBuf filling = piece(length - from > PIECE / 16 ? PIECE : length - from);
            int count = Math.min(length - from, filling.maxWritableBytes());
            filling.writeBytes(bytes, from, count);
            from += count;
            passOnIfFull();
        }
    }

    /** Takes over bytes that are to go out as they are. */
    private void write(ByteBuf content) {
        while (content.readableBytes() > PIECE) {
            send(new DefaultHttpContent(content.readRetainedSlice(PIECE)), PIECE);
        }
        if (content.isReadable()) {
            send(new DefaultHttpContent(content), content.readableBytes());
        } else {
            content.release();
        }
    }

    /** Sends as much of some shared bytes as suits the reader, without a copy, and returns how many that is. */
    int share(ByteBuf content, int offset) {
        int rest = content.readableBytes() - offset;
        int most = fastReader.isProvenBy(bytesTaken()) ? Batches.limitIfShared(channel.eventLoop()) : PIECE;
        int count = rest < most + most / 4 ? rest : most;
        send(new DefaultHttpContent(content.retainedSlice(offset, count)), count);
        return count;
    }

    @Override
    void closeIfStalled(Duration limit) {
        if (!fastReader.hasTakenAnyWithin(limit)) {
            super.closeIfStalled(limit);
        }
    }

    /** Polls a source once, and returns what that did. */
    int pull(ByteSource source) {
        ByteBuf filling = piece(PIECE);
        int count = source.poll(filling.nioBuffer(filling.writerIndex(), filling.writableBytes()));
        filling.writerIndex(filling.writerIndex() + Math.max(0, count));
        passOnIfFull();
        return count;
    }

    @Override
    public void flush() {
        passOn();
        if (stage == null || stage.collected() == 0) {
            super.flush();
            return;
        }
        stage.compress(false, compressed -> {
            write(compressed);
            super.flush();
        });
    }

    @Override
    public void end() {
        passOn();
        onWritable(() -> {});
        if (stage == null) {
            finishWith(LastHttpContent.EMPTY_LAST_CONTENT, 0);
            return;
        }
        stage.compress(true, compressed -> {
            write(compressed);
            finishWith(LastHttpContent.EMPTY_LAST_CONTENT, 0);
        });
    }

    void finishWith(Object last, int contentBytes) {
        send(last, contentBytes).addListener(written -> {
            if (written.isSuccess()) {
                onEnd.run();
            }
        });
        super.flush();
    }

    /** Sends what has been written, and then breaks the transfer off, so that the reader cannot take it for whole. */
    void fail() {
        onWritable(this::breakOff);
        flush();
        writabilityChanged();
    }

    /** Frees what is held, when the response is out or its reader has gone. */
    void close() {
        fastReader.forget();
        if (piece != null) {
            piece.release();
            piece = null;
        }
        if (stage != null) {
            stage.close();
        }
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

    private ByteBuf piece(int capacity) {
        if (piece == null) {
            piece = channel.alloc().directBuffer(capacity, PIECE);
        }
        return piece;
    }

    private void passOnIfFull() {
        if (piece != null && piece.readableBytes() == PIECE) {
            passOn();
        }
    }

    private void passOn() {
        ByteBuf full = piece;
        piece = null;
        if (full != null && stage != null && full.isReadable()) {
            stage.add(full);
        } else if (full != null) {
            write(full);
        }
    }
}
