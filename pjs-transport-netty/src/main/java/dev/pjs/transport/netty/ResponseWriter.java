package dev.pjs.transport.netty;

import dev.pjs.application.monitoring.ServerMetrics;
import dev.pjs.application.transport.ByteSource;
import dev.pjs.application.transport.Delivery;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Writes one HTTP response of any kind, in the best coding that there is room for, and no faster than it is read. */
final class ResponseWriter {
    private final Channel channel;
    private final HttpRequest request;
    private final Services services;
    private final ResponseLink link;
    private final long requestedAt = System.nanoTime();
    private @Nullable Delivery delivery;
    private @Nullable BytePump pump;
    private boolean playsFrames;

    /** The callback runs when the last byte has reached the kernel. */
    ResponseWriter(Channel channel, HttpRequest request, Services services, Runnable onEnd) {
        this.channel = channel;
        this.request = request;
        this.services = services;
        this.link = new ResponseLink(channel, services.guard(), onEnd);
    }

    ChannelLink link() {
        return link;
    }

    void write(HttpResponse head, Response.Body body) {
        boolean bodiless = head.status().code() == 204 || head.status().code() == 304;
        if (body.live() instanceof Response.Bytes bytes && !bodiless) {
            HttpUtil.setContentLength(head, bytes.content().remaining());
        }
        if (bodiless || request.method().equals(HttpMethod.HEAD)) {
            body.discard();
            writeWhole(head, Unpooled.EMPTY_BUFFER);
            return;
        }
        Coding coding = services.compressors().negotiate(request.headers());
        Playback playback = body instanceof Response.Recordable recordable ? play(recordable.script(), coding) : null;
        if (playback != null) {
            body.discard();
            writeRecorded(head, playback, coding);
        } else if (body.live() instanceof Response.Bytes bytes) {
            writeBytes(head, bytes.content(), coding);
        } else if (body.live() instanceof Response.Pulled pulled) {
            begin(head, pulled.compressible() ? coding : Coding.IDENTITY);
            pump(BytePump.Supply.of(pulled.source()));
        } else if (body.live() instanceof Response.Frames frames) {
            begin(head, coding);
            deliver(frames);
        }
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

    /** The response is out, or its reader has gone. */
    void close() {
        if (delivery != null) {
            delivery.close();
        }
        if (pump != null) {
            pump.close();
        }
        if (playsFrames) {
            services.metrics().streamClosed();
        }
        link.close();
    }

    /** What is short gains nothing from a recording. */
    private @Nullable Playback play(Script script, Coding coding) {
        int shortest = coding == Coding.IDENTITY ? ChannelLink.PIECE : Coding.SHORTEST;
        return script.size < shortest ? null : services.recordings().play(script, coding);
    }

    private void writeRecorded(HttpResponse head, Playback playback, Coding coding) {
        label(head, coding);
        playback.size().ifPresent(size -> HttpUtil.setContentLength(head, size));
        playback.onSegment(this::count);
        begin(head, Coding.IDENTITY);
        pump(playback);
    }

    private void count(Recording.Segment segment) {
        ServerMetrics metrics = services.metrics();
        if (segment.frames() > 0) {
            if (!playsFrames) {
                playsFrames = true;
                metrics.streamOpened();
                metrics.firstFrame(System.nanoTime() - requestedAt);
            }
            metrics.framesReplayed(segment.frames(), segment.plainBytes());
        }
    }

    private void writeBytes(HttpResponse head, ByteBuffer content, Coding coding) {
        if (content.remaining() > ChannelLink.PIECE) {
            begin(head, coding);
            pump(BytePump.Supply.of(ByteSource.of(content)));
            return;
        }
        ByteBuf whole = Unpooled.wrappedBuffer(content);
        try (Compressor compressor = content.remaining() < Coding.SHORTEST ? null : compressor(head, coding)) {
            whole = compressor == null ? whole : compressor.compress(whole, true);
        }
        HttpUtil.setContentLength(head, whole.readableBytes());
        writeWhole(head, whole);
    }

    private void writeWhole(HttpResponse head, ByteBuf content) {
        link.finishWith(
                new DefaultFullHttpResponse(
                        head.protocolVersion(), head.status(), content, head.headers(), EmptyHttpHeaders.INSTANCE),
                content.readableBytes());
    }

    /** In HTTP/1.0, which many proxies speak, closing the connection ends a body of unknown length. */
    private void begin(HttpResponse head, Coding coding) {
        Compressor compressor = compressor(head, coding);
        if (!HttpUtil.isContentLengthSet(head) && head.protocolVersion().equals(HttpVersion.HTTP_1_1)) {
            HttpUtil.setTransferEncodingChunked(head, true);
        }
        link.begin(head, compressor == null ? null : new CompressionStage(compressor, channel, services.compressors()));
    }

    private @Nullable Compressor compressor(HttpResponse head, Coding coding) {
        Compressor compressor =
                coding == Coding.IDENTITY ? null : services.compressors().open(coding);
        if (compressor != null) {
            label(head, coding);
        }
        return compressor;
    }

    private static void label(HttpResponse head, Coding coding) {
        if (coding != Coding.IDENTITY) {
            head.headers().set("Content-Encoding", coding.token).remove("Content-Length");
        }
    }

    private void pump(BytePump.Supply supply) {
        BytePump started = new BytePump(supply, link);
        pump = started;
        link.onWritable(started::demand);
        started.start();
    }

    private void deliver(Response.Frames frames) {
        link.onFirstFrame(() -> services.metrics().firstFrame(System.nanoTime() - requestedAt));
        Delivery started = Delivery.start(
                frames.feed(),
                link,
                frames.framing(),
                channel.eventLoop(),
                services.settings(),
                services.metrics(),
                services.guard());
        delivery = started;
        link.onWritable(started::demand);
        // By then the skeleton has taken the head along, unless the stream has to wait.
        channel.eventLoop().execute(channel::flush);
    }
}
