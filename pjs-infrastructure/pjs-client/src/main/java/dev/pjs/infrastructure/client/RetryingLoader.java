package dev.pjs.infrastructure.client;

import dev.pjs.document.JsonData;
import dev.pjs.document.JsonData.JsonString;
import dev.pjs.document.LimitExceededException;
import dev.pjs.frame.Frame;
import dev.pjs.frame.ResumePoint;
import dev.pjs.infrastructure.client.PjsException.Kind;
import java.io.EOFException;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Reads a stream to its last frame, or a watch for as long as it lasts, reconnecting and resuming after retryable errors.
 * Runs on a thread of its own, one at a time.
 */
final class RetryingLoader {
    private static final int MAX_RETRY_DELAY_SECONDS = 60;

    /** Where the frames go. */
    interface Receiver {
        Optional<ResumePoint> resumePoint();

        /** The value of the option {@code since}, if versions are wanted. */
        Optional<String> since();

        /** Takes any frame but an error that ends the stream, and throws if the load must stop. */
        void accept(Frame frame);

        /** Whether the calling thread is no longer the one that reads. */
        boolean isStopped();

        /** Called before the wait for another attempt. */
        void reconnecting(PjsException cause);

        /** Does nothing if {@link #isStopped}. */
        void fail(PjsException failure);
    }

    private final ClientSettings settings;
    private final PjsRequest request;
    private final Receiver receiver;

    /** Whether to lift the minimum priority and the maximum number of frames, even those that the server has. */
    private boolean ignoreCutoffs;

    private int patches;
    private long bytes;

    /** Attempts since the last frame, plus every restart from a new skeleton, so that restarts cannot go on forever. */
    private int failedAttempts;

    private int skeletons;

    /** Whether the current connection has brought a {@code complete}. */
    private boolean hasCompleted;

    /** Where a follower of a session is, by the last event id that it has read. Empty for any other reader. */
    private String followerPosition = "";

    /** The stream that a follower began with. A document is one stream, so the frames of others are passed over. */
    private Optional<JsonData> followedStream = Optional.empty();

    /** Guarded by the receiver's lock. */
    private @Nullable Thread lastThread;

    RetryingLoader(ClientSettings settings, PjsRequest request, Receiver receiver) {
        this.settings = settings;
        this.request = request;
        this.receiver = receiver;
    }

    /** Starts a thread that reads from where the receiver is. It first waits for the earlier thread to end. */
    Thread start(boolean withoutCutoffs) {
        Thread earlier = lastThread;
        lastThread = new Thread(() -> run(earlier, withoutCutoffs), "pjs-load");
        lastThread.setDaemon(true);
        lastThread.start();
        return lastThread;
    }

    private void run(@Nullable Thread earlier, boolean withoutCutoffs) {
        try {
            if (earlier != null) {
                earlier.join();
            }
            ignoreCutoffs = withoutCutoffs;
            resetCounts();
            while (!attempt()) {
                failedAttempts++;
            }
        } catch (InterruptedException closed) {
            receiver.fail(new PjsException(Kind.ABORTED, "the load was interrupted", closed));
        } catch (RuntimeException | Error thrown) {
            receiver.fail(ErrorClassifier.of(thrown));
        }
    }

    /** True if the stream has ended. False, after the backoff delay, if another attempt is due. */
    private boolean attempt() throws InterruptedException {
        PjsException failure;
        hasCompleted = false;
        try (Connection connection = request.isWebSocket()
                ? new WebSocketConnection(settings, request)
                : new HttpConnection(settings, request)) {
            read(connection.open(options()));
            finishQuietly(connection);
            return true;
        } catch (EOFException insideGzip) {
            failure = truncated();
        } catch (IOException | PjsException thrown) {
            failure = ErrorClassifier.of(thrown);
        }
        if (!request.repeatable || !allowsRetry(failure) || receiver.isStopped()) {
            throw failure;
        }
        receiver.reconnecting(failure);
        Thread.sleep(Math.max(backOff(), 1000L * failure.retryAfterSeconds()));
        return false;
    }

    private boolean allowsRetry(PjsException failure) {
        if (request.watch) {
            return ErrorClassifier.isRetryableInWatch(failure, hasCompleted);
        }
        return ErrorClassifier.isRetryable(failure)
                && failedAttempts < settings.retries()
                && failure.retryAfterSeconds() <= MAX_RETRY_DELAY_SECONDS;
    }

    private void read(FrameSource frames) throws IOException {
        for (Frame frame = next(frames); frame != null; frame = next(frames)) {
            if (frame.type() == Frame.Type.ERROR && frame.isLast()) {
                String code = text(frame, "code");
                throw PjsException.serverError(code, "the server failed (" + code + "): " + text(frame, "message"));
            } else if (frame.type() == Frame.Type.SKELETON && ignoresPart(frame)) {
                throw PjsException.noParts();
            }
            count(frame);
            receiver.accept(frame);
            if (!frame.isLast()) {
                continue;
            }
            hasCompleted = true;
            patches = 0;
            followerPosition = "";
            resetCounts();
            if (!request.watch) {
                return;
            } else if (frame.field("version").isEmpty()
                    && frame.field("partial").isEmpty()) {
                throw new PjsException(Kind.PROTOCOL, "the server sends no versions, so it cannot be watched");
            }
        }
        throw truncated();
    }

    private @Nullable Frame next(FrameSource frames) throws IOException {
        while (true) {
            Frame frame;
            try {
                frame = frames.read();
            } finally {
                // An id may come without a frame, just before the connection breaks.
                followerPosition = frames.lastEventId().contains("~") ? frames.lastEventId() : followerPosition;
            }
            Optional<JsonData> stream =
                    frame == null || followerPosition.isEmpty() ? Optional.empty() : frame.field("stream");
            followedStream = followedStream.or(() -> stream);
            if (stream.isEmpty() || stream.equals(followedStream)) {
                return frame;
            }
        }
    }

    /** A server that does not know the options of parts sends the stream that {@code of} names again. */
    private boolean ignoresPart(Frame skeleton) {
        String of = request.options.get("of");
        return of != null
                && !request.part.isWhole()
                && skeleton.field("total").isEmpty()
                && skeleton.field("id").equals(Optional.of(new JsonString(of)));
    }

    private void resetCounts() {
        failedAttempts = 0;
        skeletons = 0;
        bytes = 0;
    }

    private void count(Frame frame) {
        skeletons += frame.type() == Frame.Type.SKELETON ? 1 : 0;
        failedAttempts = Math.max(0, skeletons - 1);
        patches = frame.type() == Frame.Type.SKELETON ? 0 : patches + (frame.type() == Frame.Type.PATCH ? 1 : 0);
        // A whole frame may stay in memory for one small value in it, so the limit on the document's size is not
        // enough.
        bytes = (request.watch && frame.seq() == 0 ? 0 : bytes) + frame.size();
        long maxBytes = 4L * settings.limits().maxDocumentBytes() + (32 << 20);
        if (bytes > maxBytes) {
            throw new LimitExceededException(
                    "the stream has too many bytes", "32 MiB and four times max_document_bytes", maxBytes);
        }
    }

    private Map<String, String> options() {
        Map<String, String> options = new LinkedHashMap<>(request.options);
        Optional<ResumePoint> point = receiver.resumePoint();
        Optional<String> since = receiver.since();
        if (since.isPresent()) {
            options.put("since", since.get());
        } else {
            addCutoffs(options, point.isPresent());
        }
        if (!followerPosition.isEmpty()) {
            options.put("after", followerPosition);
        } else if (point.isPresent()) {
            options.put("after", point.get().toString());
        }
        return options;
    }

    private void addCutoffs(Map<String, String> options, boolean resumes) {
        if (ignoreCutoffs) {
            options.put("priority", "0");
            options.put("max_frames", String.valueOf(PjsRequest.MAX_FRAMES));
        }
        if (request.minPriority != null) {
            options.putIfAbsent("priority", request.minPriority.toString());
        }
        if (request.maxFrames != null) {
            // The server counts from the point of resuming.
            options.putIfAbsent("max_frames", String.valueOf(Math.max(0, request.maxFrames - (resumes ? patches : 0))));
        }
    }

    /** Exponential backoff with jitter, so that the clients of a restarted server do not all reconnect at once. */
    private long backOff() {
        double millis = settings.retryDelay().toMillis() * Math.pow(2, failedAttempts);
        return (long) (Math.min(millis, 1000.0 * MAX_RETRY_DELAY_SECONDS)
                * ThreadLocalRandom.current().nextDouble(0.75, 1));
    }

    private static void finishQuietly(Connection connection) {
        try {
            connection.finish();
        } catch (IOException | PjsException afterTheEnd) {
            // The stream is complete, so the caller can simply drop the connection.
        }
    }

    private static PjsException truncated() {
        return new PjsException(Kind.TRUNCATED, "the stream is truncated: it ends without \"complete\"");
    }

    private static String text(Frame error, String field) {
        return error.field(field)
                .map(value -> value instanceof JsonString string ? string.value() : null)
                .orElseThrow(
                        () -> new PjsException(Kind.PROTOCOL, "an error frame has no \"" + field + "\" (rule F1)"));
    }
}
