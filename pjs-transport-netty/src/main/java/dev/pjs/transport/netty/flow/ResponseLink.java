package dev.pjs.transport.netty.flow;

import dev.pjs.application.resource.Pressure;
import dev.pjs.application.transport.ByteSource;
import dev.pjs.transport.netty.channel.ResetOnClose;
import dev.pjs.transport.netty.channel.ResponseFailure;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http2.DefaultHttp2ResetFrame;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2StreamChannel;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Writes the body of one HTTP response in chunks, through a compressor if it has one. */
public final class ResponseLink extends ChannelLink {
    private final Runnable onEnd;
    private final FastClientDetector fastClient;
    private @Nullable CompressionStage stage;
    private @Nullable ByteBuf chunk;
    private @Nullable Runnable onFirstFrame;

    /** The callback runs when the last byte has reached the kernel. */
    public ResponseLink(Channel channel, Pressure pressure, Runnable onEnd) {
        super(channel, pressure);
        this.onEnd = onEnd;
        this.fastClient = new FastClientDetector(channel);
    }

    public void begin(HttpResponse head, @Nullable CompressionStage compression) {
        stage = compression;
        if (!HttpUtil.isContentLengthSet(head) && !HttpUtil.isTransferEncodingChunked(head)) {
            ResetOnClose.enable(channel);
        }
        send(head, 0);
    }

    public void onFirstFrame(Runnable callback) {
        onFirstFrame = callback;
    }

    @Override
    public boolean isWritable() {
        return super.isWritable() && (stage == null || (!stage.isBusy() && hasRoomAfter(stage.collected())));
    }

    @Override
    public void write(byte[] bytes, int length) {
        if (onFirstFrame != null && isFrame(bytes, length)) {
            onFirstFrame.run();
            onFirstFrame = null;
        }
        for (int from = 0; from < length; ) {
            ByteBuf filling = chunk(length - from > CHUNK_BYTES / 16 ? CHUNK_BYTES : length - from);
            int count = Math.min(length - from, filling.maxWritableBytes());
            filling.writeBytes(bytes, from, count);
            from += count;
            emitChunkIfFull();
        }
    }

    /** A frame ends with a brace and at most two line feeds. A heartbeat or a lone event id has no brace. */
    private static boolean isFrame(byte[] bytes, int length) {
        return length > 3 && (bytes[length - 1] == '}' || bytes[length - 2] == '}' || bytes[length - 3] == '}');
    }

    /** Sends bytes that need no more compression, and releases them. */
    private void write(ByteBuf content) {
        while (content.readableBytes() > CHUNK_BYTES) {
            send(new DefaultHttpContent(content.readRetainedSlice(CHUNK_BYTES)), CHUNK_BYTES);
        }
        if (content.isReadable()) {
            send(new DefaultHttpContent(content), content.readableBytes());
        } else {
            content.release();
        }
    }

    /** Sends one slice of cached bytes without a copy, larger for a fast client, and returns its length. */
    public int writeShared(ByteBuf content, int offset) {
        int rest = content.readableBytes() - offset;
        int maxBytes = fastClient.isFast(bytesSent()) ? BatchLimits.limitIfShared(channel.eventLoop()) : CHUNK_BYTES;
        int count = rest < maxBytes + maxBytes / 4 ? rest : maxBytes;
        send(new DefaultHttpContent(content.retainedSlice(offset, count)), count);
        return count;
    }

    @Override
    public void closeIfStalled(Duration limit) {
        if (!fastClient.hasProgressedWithin(limit)) {
            super.closeIfStalled(limit);
        }
    }

    /** Polls the source once, and returns the number of bytes read or {@link ByteSource#END}. */
    int pull(ByteSource source) {
        ByteBuf filling = chunk(CHUNK_BYTES);
        int count = source.poll(filling.nioBuffer(filling.writerIndex(), filling.writableBytes()));
        filling.writerIndex(filling.writerIndex() + Math.max(0, count));
        emitChunkIfFull();
        return count;
    }

    @Override
    public void flush() {
        emitChunk();
        if (stage == null || !stage.hasPending()) {
            super.flush();
            return;
        }
        stage.compress(CompressionStage.Next.FLUSH, this::sendBatch);
    }

    @Override
    public boolean flushBatch() {
        emitChunk();
        if (stage == null) {
            super.flush();
        } else {
            stage.compress(CompressionStage.Next.MORE, this::sendBatch);
        }
        return stage != null;
    }

    private void sendBatch(ByteBuf compressed) {
        boolean empty = !compressed.isReadable();
        write(compressed);
        super.flush();
        if (empty) {
            // No write will complete, so nothing else asks for the next batch.
            writabilityChanged();
        }
    }

    @Override
    public void end() {
        emitChunk();
        onWritable(() -> {});
        if (stage == null) {
            finishWith(LastHttpContent.EMPTY_LAST_CONTENT, 0);
            return;
        }
        stage.compress(CompressionStage.Next.END, compressed -> {
            write(compressed);
            finishWith(LastHttpContent.EMPTY_LAST_CONTENT, 0);
        });
    }

    public void finishWith(Object last, int contentBytes) {
        send(last, contentBytes).addListener(written -> {
            if (written.isSuccess()) {
                ResetOnClose.disable(channel);
                onEnd.run();
            }
        });
        super.flush();
    }

    /** Sends what has been written and then aborts the transfer, so that the client cannot mistake it for complete. */
    void fail() {
        onWritable(this::abort);
        flush();
        writabilityChanged();
    }

    /** Releases the buffers and the compressor, when the response has been sent or the client has disconnected. */
    public void close() {
        fastClient.reset();
        if (chunk != null) {
            chunk.release();
            chunk = null;
        }
        if (stage != null) {
            stage.close();
        }
    }

    @Override
    public void failed(String cause) {
        ResponseFailure.record(channel, cause);
    }

    @Override
    public void abort() {
        onWritable(() -> {});
        if (channel instanceof Http2StreamChannel) {
            channel.writeAndFlush(new DefaultHttp2ResetFrame(Http2Error.INTERNAL_ERROR));
        }
        super.abort();
    }

    private ByteBuf chunk(int capacity) {
        if (chunk == null) {
            chunk = channel.alloc().directBuffer(capacity, CHUNK_BYTES);
        }
        return chunk;
    }

    private void emitChunkIfFull() {
        if (chunk != null && chunk.readableBytes() == CHUNK_BYTES) {
            emitChunk();
        }
    }

    private void emitChunk() {
        ByteBuf full = chunk;
        chunk = null;
        if (full != null && stage != null && full.isReadable()) {
            stage.add(full);
        } else if (full != null) {
            write(full);
        }
    }
}
