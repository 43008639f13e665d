package dev.pjs.infrastructure.client;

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

/** Reads a stream to its last frame, reconnecting and resuming after retryable errors. Runs on a thread of its own. */
final class RetryingLoader implements Runnable {
    private static final int MAX_RETRY_DELAY_SECONDS = 60;

    /** Where the frames go. */
    interface Receiver {
        Optional<ResumePoint> resumePoint();

        /** Takes any frame but an error that ends the stream, and throws if the load must stop. */
        void accept(Frame frame);

        /** Whether the load has been closed. */
        boolean isClosed();

        /** Does nothing if the load has failed already. */
        void fail(PjsException failure);
    }

    private final ClientSettings settings;
    private final PjsRequest request;
    private final Receiver receiver;

    /** Whether to lift the minimum priority and the maximum number of frames, even those that the server has. */
    private final boolean ignoreCutoffs;

    private int patches;
    private long bytes;

    /** Attempts since the last frame, plus every restart from a new skeleton, so that restarts cannot go on forever. */
    private int failedAttempts;

    private int skeletons;

    RetryingLoader(ClientSettings settings, PjsRequest request, Receiver receiver, boolean ignoreCutoffs) {
        this.settings = settings;
        this.request = request;
        this.receiver = receiver;
        this.ignoreCutoffs = ignoreCutoffs;
    }

    @Override
    public void run() {
        try {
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
        if (!request.repeatable
                || !ErrorClassifier.isRetryable(failure)
                || failedAttempts >= settings.retries()
                || failure.retryAfterSeconds() > MAX_RETRY_DELAY_SECONDS
                || receiver.isClosed()) {
            throw failure;
        }
        Thread.sleep(Math.max(backOff(), 1000L * failure.retryAfterSeconds()));
        return false;
    }

    private void read(FrameSource frames) throws IOException {
        for (Frame frame = frames.read(); frame != null; frame = frames.read()) {
            if (frame.type() == Frame.Type.ERROR && frame.isLast()) {
                String code = text(frame, "code");
                throw PjsException.serverError(code, "the server failed (" + code + "): " + text(frame, "message"));
            }
            count(frame);
            receiver.accept(frame);
            if (frame.isLast()) {
                return;
            }
        }
        throw truncated();
    }

    private void count(Frame frame) {
        skeletons += frame.type() == Frame.Type.SKELETON ? 1 : 0;
        failedAttempts = Math.max(0, skeletons - 1);
        patches = frame.type() == Frame.Type.SKELETON ? 0 : patches + (frame.type() == Frame.Type.PATCH ? 1 : 0);
        // A whole frame may stay in memory for one small value in it, so the limit on the document's size is not
        // enough.
        bytes += frame.size();
        long maxBytes = 4L * settings.limits().maxDocumentBytes() + (32 << 20);
        if (bytes > maxBytes) {
            throw new LimitExceededException(
                    "the stream has too many bytes", "32 MiB and four times max_document_bytes", maxBytes);
        }
    }

    private Map<String, String> options() {
        Map<String, String> options = new LinkedHashMap<>(request.options);
        if (ignoreCutoffs) {
            options.put("priority", "0");
            options.put("max_frames", String.valueOf(PjsRequest.MAX_FRAMES));
        }
        if (request.minPriority != null) {
            options.putIfAbsent("priority", request.minPriority.toString());
        }
        Optional<ResumePoint> point = receiver.resumePoint();
        if (request.maxFrames != null) {
            // The server counts from the point of resuming.
            options.putIfAbsent(
                    "max_frames", String.valueOf(Math.max(0, request.maxFrames - (point.isPresent() ? patches : 0))));
        }
        point.ifPresent(after -> options.put("after", after.toString()));
        return options;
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
