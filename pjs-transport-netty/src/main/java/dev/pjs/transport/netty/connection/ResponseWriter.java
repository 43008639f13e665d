package dev.pjs.transport.netty.connection;

import dev.pjs.application.monitoring.ServerMetrics;
import dev.pjs.application.resource.Pressure;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.ByteSource;
import dev.pjs.application.transport.Delivery;
import dev.pjs.transport.netty.cache.CacheableContent;
import dev.pjs.transport.netty.cache.CachedBody;
import dev.pjs.transport.netty.cache.CachedBodyReader;
import dev.pjs.transport.netty.cache.ResponseCache;
import dev.pjs.transport.netty.compression.Compressor;
import dev.pjs.transport.netty.compression.CompressorPool;
import dev.pjs.transport.netty.compression.ContentCoding;
import dev.pjs.transport.netty.flow.BytePump;
import dev.pjs.transport.netty.flow.ChannelLink;
import dev.pjs.transport.netty.flow.CompressionStage;
import dev.pjs.transport.netty.flow.ResponseLink;
import dev.pjs.transport.netty.http.Response;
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
import java.util.List;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Writes one HTTP response, no faster than the client reads. It negotiates the content coding, sends the body from the
 * {@link ResponseCache} where it can, and otherwise produces and compresses it batch by batch.
 */
final class ResponseWriter {
    /** A pulled body does not know its size. Most are exports, and so are large. */
    private static final long PULLED_BYTES = Integer.MAX_VALUE;

    private static final Pattern WATCH_OPTION = Pattern.compile("[?&](pjs_)?watch=true");

    private final Channel channel;
    private final HttpRequest request;
    private final Settings settings;
    private final CompressorPool compressors;
    private final ResponseCache responseCache;
    private final Pressure pressure;
    private final ServerMetrics metrics;
    private final ResponseLink link;
    private final long requestedAt = System.nanoTime();
    private @Nullable Delivery delivery;
    private @Nullable BytePump pump;
    private boolean sendsCachedFrames;

    ResponseWriter(
            ResponseLink link,
            HttpRequest request,
            Settings settings,
            CompressorPool compressors,
            ResponseCache responseCache,
            Pressure pressure,
            ServerMetrics metrics) {
        this.channel = link.channel();
        this.link = link;
        this.request = request;
        this.settings = settings;
        this.compressors = compressors;
        this.responseCache = responseCache;
        this.pressure = pressure;
        this.metrics = metrics;
    }

    ChannelLink link() {
        return link;
    }

    void write(HttpResponse head, Response.Body body) {
        boolean bodiless = head.status().code() == 204 || head.status().code() == 304;
        if (body.uncached() instanceof Response.Bytes bytes && !bodiless) {
            HttpUtil.setContentLength(head, bytes.content().remaining());
        }
        OptionalLong size = expectedBytes(body.uncached());
        // A stream that stays open holds its compressor for long, and of the cached bodies only gzip can be resumed.
        boolean resumed = body instanceof Response.Cacheable cacheable
                && cacheable.content().isResumed();
        List<ContentCoding> codings = compressors.negotiate(
                request.headers(), size.isEmpty() || resumed ? ContentCoding.FOR_MEMORY : ContentCoding.FOR_SIZE);
        if (bodiless || request.method().equals(HttpMethod.HEAD)) {
            if (!bodiless && !codings.isEmpty() && isCompressible(body.uncached())) {
                setContentEncoding(head, codings.get(0));
            }
            body.discard();
            writeWhole(head, Unpooled.EMPTY_BUFFER);
            return;
        }
        if (body instanceof Response.Cacheable cacheable && writeCached(head, cacheable.content(), codings)) {
            body.discard();
        } else if (body.uncached() instanceof Response.Bytes bytes) {
            writeBytes(head, bytes.content(), codings);
        } else if (body.uncached() instanceof Response.Pulled pulled) {
            begin(head, pulled.compressible() ? compressor(head, codings, PULLED_BYTES) : null);
            pump(BytePump.Supply.of(pulled.source()));
        } else if (body.uncached() instanceof Response.Frames frames) {
            begin(head, compressor(head, codings, size.orElse(CompressorPool.OPEN_ENDED)));
            deliver(frames);
        }
    }

    /** Drives the heartbeats of a frame stream. Called twice in each heartbeat interval. */
    void tick() {
        if (delivery != null) {
            delivery.tick();
        }
    }

    /** Writes a heartbeat now if the response is of frames and is idle. Returns whether it is of frames. */
    boolean probe() {
        tick();
        tick();
        return delivery != null;
    }

    /** For shutdown: lets streams in progress finish, and stops waiting for new ones. */
    void drain() {
        if (delivery != null) {
            delivery.finish();
        }
    }

    /** Releases the body's source, when the response has been sent or the client has disconnected. */
    void close() {
        if (delivery != null) {
            delivery.close();
        }
        if (pump != null) {
            pump.close();
        }
        if (sendsCachedFrames) {
            metrics.streamClosed();
        }
        link.close();
    }

    private static boolean isCompressible(Response.Body body) {
        if (body instanceof Response.Bytes bytes) {
            return bytes.content().remaining() >= ContentCoding.MIN_BODY_BYTES;
        }
        return !(body instanceof Response.Pulled pulled) || pulled.compressible();
    }

    /** Empty for a stream that may stay open. */
    private static OptionalLong expectedBytes(Response.Body body) {
        if (body instanceof Response.Bytes bytes) {
            return OptionalLong.of(bytes.content().remaining());
        }
        return body instanceof Response.Frames frames ? frames.feed().expectedBytes() : OptionalLong.of(PULLED_BYTES);
    }

    /** Returns false, having written nothing, if the body is too short to be worth caching or the cache cannot serve it. */
    private boolean writeCached(HttpResponse head, CacheableContent content, List<ContentCoding> codings) {
        if (content.size() < (codings.isEmpty() ? ChannelLink.CHUNK_BYTES : ContentCoding.MIN_BODY_BYTES)) {
            return false;
        }
        for (ContentCoding coding : codings.isEmpty() ? List.of(ContentCoding.IDENTITY) : codings) {
            CachedBodyReader cached = responseCache.open(content, coding);
            if (cached != null) {
                setContentEncoding(head, coding);
                cached.size().ifPresent(size -> HttpUtil.setContentLength(head, size));
                cached.onSegment(this::count);
                begin(head, null);
                pump(cached);
                return true;
            }
        }
        return false;
    }

    private void count(CachedBody.Segment segment) {
        if (segment.frames() > 0) {
            if (!sendsCachedFrames) {
                sendsCachedFrames = true;
                metrics.streamOpened();
                metrics.firstFrame(System.nanoTime() - requestedAt);
            }
            metrics.framesReplayed(segment.frames(), segment.plainBytes());
        }
    }

    private void writeBytes(HttpResponse head, ByteBuffer content, List<ContentCoding> codings) {
        if (content.remaining() > ChannelLink.CHUNK_BYTES) {
            begin(head, compressor(head, codings, content.remaining()));
            pump(BytePump.Supply.of(ByteSource.of(content)));
            return;
        }
        ByteBuf whole = Unpooled.wrappedBuffer(content);
        try (Compressor compressor = content.remaining() < ContentCoding.MIN_BODY_BYTES
                ? null
                : compressor(head, codings, content.remaining())) {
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

    /** Sends the head. A body of unknown length is chunked, or in HTTP/1.0 is ended by closing the connection. */
    private void begin(HttpResponse head, @Nullable Compressor compressor) {
        if (!HttpUtil.isContentLengthSet(head) && head.protocolVersion().equals(HttpVersion.HTTP_1_1)) {
            HttpUtil.setTransferEncodingChunked(head, true);
        }
        link.begin(head, compressor == null ? null : new CompressionStage(compressor, channel, compressors));
    }

    /** The first of the codings for which there is memory, if need be with a small window. It is named in the head. */
    private @Nullable Compressor compressor(HttpResponse head, List<ContentCoding> codings, long bodyBytes) {
        if (!compressors.hasRoomForLongLived()
                && WATCH_OPTION.matcher(request.uri()).find()) {
            return null;
        }
        for (ContentCoding coding : codings) {
            Compressor compressor = compressors.open(coding, bodyBytes);
            if (compressor != null) {
                setContentEncoding(head, coding);
                return compressor;
            }
        }
        return bodyBytes > CompressorPool.OPEN_ENDED ? compressor(head, codings, CompressorPool.OPEN_ENDED) : null;
    }

    private static void setContentEncoding(HttpResponse head, ContentCoding coding) {
        if (coding != ContentCoding.IDENTITY) {
            head.headers().set("Content-Encoding", coding.token()).remove("Content-Length");
        }
    }

    private void pump(BytePump.Supply supply) {
        BytePump started = new BytePump(supply, link);
        pump = started;
        link.onWritable(started::demand);
        started.start();
    }

    private void deliver(Response.Frames frames) {
        link.onFirstFrame(() -> metrics.firstFrame(System.nanoTime() - requestedAt));
        Delivery started =
                Delivery.start(frames.feed(), link, frames.framing(), channel.eventLoop(), settings, metrics, pressure);
        delivery = started;
        link.onWritable(started::demand);
        // The head normally leaves with the first frame. This flush sends it when no frame is ready yet.
        channel.eventLoop().execute(channel::flush);
    }
}
