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

/** Reads a stream to its last frame, through as many connections as that takes (R3). Runs on a thread of its own. */
final class Loader implements Runnable {
    private static final int LONGEST_WAIT_SECONDS = 60;

    /** Where the frames go. */
    interface Receiver {
        Optional<ResumePoint> resumePoint();

        /** Takes any frame but an error that ends the stream, and throws if the load must stop. */
        void accept(Frame frame);

        /** Whether the load has been closed. */
        boolean isOver();

        /** Does nothing if the load has failed already. */
        void fail(PjsException failure);
    }

    private final ClientSettings settings;
    private final PjsRequest request;
    private final Receiver receiver;

    /** Whether to lift the minimum priority and the maximum number of frames, even those that the server has. */
    private final boolean everything;

    private int patches;
    private long bytes;

    /** Attempts since the last that brought something. Each start after the first stays on this count for good. */
    private int setbacks;

    private int starts;

    Loader(ClientSettings settings, PjsRequest request, Receiver receiver, boolean everything) {
        this.settings = settings;
        this.request = request;
        this.receiver = receiver;
        this.everything = everything;
    }

    @Override
    public void run() {
        try {
            while (!attempt()) {
                setbacks++;
            }
        } catch (InterruptedException closed) {
            receiver.fail(new PjsException(Kind.ABORTED, "the load was interrupted", closed));
        } catch (RuntimeException | Error thrown) {
            receiver.fail(Failures.of(thrown));
        }
    }

    /** Says whether the stream has ended. If not, it has waited, and another attempt is due. */
    private boolean attempt() throws InterruptedException {
        PjsException failure;
        try (Connection connection = request.isWebSocket()
                ? new WebSocketConnection(settings, request)
                : new HttpConnection(settings, request)) {
            read(connection.open(options()));
            part(connection);
            return true;
        } catch (EOFException insideGzip) {
            failure = truncated();
        } catch (IOException | PjsException thrown) {
            failure = Failures.of(thrown);
        }
        if (!request.repeatable
                || !Failures.mayPass(failure)
                || setbacks >= settings.retries()
                || failure.retryAfterSeconds() > LONGEST_WAIT_SECONDS
                || receiver.isOver()) {
            throw failure;
        }
        Thread.sleep(Math.max(backOff(), 1000L * failure.retryAfterSeconds()));
        return false;
    }

    private void read(Frames frames) throws IOException {
        for (Frame frame = frames.read(); frame != null; frame = frames.read()) {
            if (frame.type() == Frame.Type.ERROR && frame.isLast()) {
                String code = text(frame, "code");
                throw PjsException.reported(code, "the server failed (" + code + "): " + text(frame, "message"));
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
        starts += frame.type() == Frame.Type.SKELETON ? 1 : 0;
        setbacks = Math.max(0, starts - 1);
        patches = frame.type() == Frame.Type.SKELETON ? 0 : patches + (frame.type() == Frame.Type.PATCH ? 1 : 0);
        // A frame may be kept for the sake of one small value in it, so the document's own size is no bound.
        bytes += frame.size();
        long most = 4L * settings.limits().maxDocumentBytes() + (32 << 20);
        if (bytes > most) {
            throw new LimitExceededException(
                    "the stream has too many bytes", "32 MiB and four times max_document_bytes", most);
        }
    }

    private Map<String, String> options() {
        Map<String, String> options = new LinkedHashMap<>(request.options);
        if (everything) {
            options.put("priority", "0");
            options.put("max_frames", String.valueOf(PjsRequest.MOST_FRAMES));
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

    /** Spread, so that the readers of a server that went down do not all return at once. */
    private long backOff() {
        double millis = settings.retryDelay().toMillis() * Math.pow(2, setbacks);
        return (long) (Math.min(millis, 1000.0 * LONGEST_WAIT_SECONDS)
                * ThreadLocalRandom.current().nextDouble(0.75, 1));
    }

    private static void part(Connection connection) {
        try {
            connection.finish();
        } catch (IOException | PjsException afterTheEnd) {
            // The stream is whole, and the connection is dropped instead.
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
