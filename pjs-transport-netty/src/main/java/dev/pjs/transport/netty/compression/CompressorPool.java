package dev.pjs.transport.netty.compression;

import dev.pjs.application.resource.Degradation;
import dev.pjs.application.resource.Pressure;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Hands out compressors within {@code compression_memory}, and owns the threads that run them, so that compression
 * blocks neither event loops nor workers. Each response or cache entry has at most one task waiting, which bounds the
 * queue.
 */
public final class CompressorPool implements Executor {
    /** The size to give for a stream that may stay open for long. It selects a small window. */
    public static final long OPEN_ENDED = 16 << 10;

    private static final int MAX_SMALL_KIBIBYTES = 512;

    private final Pressure pressure;
    private final boolean enabled;
    private final Semaphore kibibytes;
    private final int keptForResponses;
    private final int keptForSmall;
    private final ThreadPoolExecutor threads;

    public CompressorPool(Settings settings, Pressure pressure) {
        this.pressure = pressure;
        enabled = settings.get(Setting.COMPRESSION);
        kibibytes = new Semaphore((int) Math.min(Integer.MAX_VALUE, settings.get(Setting.COMPRESSION_MEMORY) >> 10));
        keptForResponses = kibibytes.availablePermits() / 2;
        keptForSmall = kibibytes.availablePermits() / 4;
        int count = Runtime.getRuntime().availableProcessors();
        threads = new ThreadPoolExecutor(
                count,
                count,
                10,
                TimeUnit.SECONDS,
                new LinkedBlockingQueue<>(),
                new DefaultThreadFactory("pjs-compress", true));
        threads.allowCoreThreadTimeOut(true);
        // Load the codecs and their native libraries now, so that the first request does not do so on an event loop.
        for (ContentCoding coding : ContentCoding.values()) {
            if (enabled && coding.available) {
                try (Compressor warmUp = coding.newCompressor(Effort.NORMAL, 1)) {
                    warmUp.compress(Unpooled.wrappedBuffer(new byte[1]), true).release();
                }
            }
        }
    }

    /** The codings to try for a request, the best first. It is empty if the response is to be uncompressed. */
    public List<ContentCoding> negotiate(HttpHeaders request, List<ContentCoding> preference) {
        return enabled && request.contains("Accept-Encoding")
                ? ContentCoding.negotiate(String.join(",", request.getAll("Accept-Encoding")), preference)
                : List.of();
    }

    /** Whether the server has the memory for optional work. */
    public boolean hasMemoryToSpare() {
        return !pressure.level().isAtLeast(Degradation.REDUCED);
    }

    /**
     * A compressor for a body of about this size, which the caller must close exactly once, or null if {@code
     * compression_memory} has no room for it. Large compressors leave a quarter of that to small ones.
     */
    @Nullable
    public Compressor open(ContentCoding coding, long bodyBytes) {
        int charge = coding.footprint(bodyBytes) >> 10;
        boolean large = charge > MAX_SMALL_KIBIBYTES;
        if ((large && kibibytes.availablePermits() - charge < keptForSmall) || !kibibytes.tryAcquire(charge)) {
            return null;
        }
        Compressor compressor = coding.newCompressor(hasMemoryToSpare() ? Effort.NORMAL : Effort.FASTEST, bodyBytes);
        return new Compressor() {
            @Override
            public ByteBuf compress(ByteBuf batch, boolean last) {
                return compressor.compress(batch, last);
            }

            @Override
            public ByteBuf append(ByteBuf batch) {
                return compressor.append(batch);
            }

            @Override
            public void close() {
                kibibytes.release(charge);
                compressor.close();
            }
        };
    }

    /** Whether a response that stays open may have a compressor. Those leave half of the memory to the others. */
    public boolean hasRoomForLongLived() {
        return kibibytes.availablePermits() - (GzipCompressor.WINDOW >> 10) >= keptForResponses;
    }

    /**
     * Reserves memory for a compressor that lives as long as its connection. Such compressors leave half of {@code
     * compression_memory} to responses. Returns whether there was room; if so, the memory is freed when the channel closes.
     */
    public boolean reserveUntilClosed(Channel channel, int bytes) {
        int charge = bytes >> 10;
        if (kibibytes.availablePermits() - charge < keptForResponses || !kibibytes.tryAcquire(charge)) {
            return false;
        }
        channel.closeFuture().addListener(closed -> kibibytes.release(charge));
        return true;
    }

    @Override
    public void execute(Runnable task) {
        threads.execute(task);
    }
}
