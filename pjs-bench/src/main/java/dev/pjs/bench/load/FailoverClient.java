package dev.pjs.bench.load;

import dev.pjs.bench.Workload;
import dev.pjs.frame.Frame;
import dev.pjs.infrastructure.client.LiveDocument;
import dev.pjs.infrastructure.client.PjsClient;
import dev.pjs.infrastructure.client.PjsRequest;
import java.net.URI;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** A Java client whose server will be killed. It must get each frame once and in order, and the document byte for byte. */
final class FailoverClient {
    final URI source;
    final LiveDocument live;

    /** Completes when it has received {@code bytesToMidway} bytes, or has failed. */
    final CompletableFuture<Boolean> midway = new CompletableFuture<>();

    /** Its longest wait for a frame since {@link #startTiming}, once it has the exact document. */
    final CompletableFuture<Duration> longestPause;

    private int frames;
    private long bytes;
    private long lastFrameAt;
    private long longestNanos;

    FailoverClient(PjsClient client, URI source, Workload expected, int bytesToMidway) {
        this.source = source;
        live = client.load(PjsRequest.builder(source)
                .onFrame((document, frame) -> count(frame, bytesToMidway))
                .build());
        longestPause = live.done().thenApply(document -> {
            if (!document.bytes().equals(ByteBuffer.wrap(expected.json))) {
                throw new IllegalStateException("a client ended with another document");
            }
            return longest();
        });
        CompletableFuture<?> unused = longestPause.whenComplete((pause, failure) -> midway.complete(true));
    }

    synchronized void startTiming() {
        lastFrameAt = System.nanoTime();
        longestNanos = 0;
    }

    private synchronized Duration longest() {
        return Duration.ofNanos(longestNanos);
    }

    private synchronized void count(Frame frame, int bytesToMidway) {
        if (frame.seq() != frames) {
            throw new IllegalStateException("a client got frame " + frame.seq() + " in place of " + frames);
        }
        long now = System.nanoTime();
        longestNanos = Math.max(longestNanos, now - lastFrameAt);
        lastFrameAt = now;
        frames++;
        bytes += frame.size();
        if (bytes >= bytesToMidway) {
            midway.complete(true);
        }
    }
}
