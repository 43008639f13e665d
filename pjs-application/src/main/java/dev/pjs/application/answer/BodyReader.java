package dev.pjs.application.answer;

import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.ByteSource;
import dev.pjs.application.transport.DeliveryMetrics;
import java.nio.ByteBuffer;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.function.Supplier;

/** Reads any kind of body in chunks, for a framework that takes only bytes. */
record BodyReader(Settings settings, DeliveryMetrics metrics, Executor workers) {
    private static final int MAX_CHUNK_BYTES = 32 << 10;

    Chunks open(Body body) {
        if (body instanceof Body.Frames frames) {
            return new FrameChunks(frames, settings, metrics);
        } else if (body instanceof Body.Bytes bytes) {
            return Chunks.of(
                    ByteSource.of(bytes.content()),
                    Math.min(MAX_CHUNK_BYTES, bytes.content().remaining() + 1));
        }
        return Chunks.of(((Body.Pulled) body).source(), MAX_CHUNK_BYTES);
    }

    /** Each subscriber takes the body anew, and is told if that fails. */
    Flow.Publisher<ByteBuffer> publisher(Supplier<Body> body) {
        return subscriber -> ChunkSubscription.start(subscriber, () -> open(body.get()), workers);
    }
}
