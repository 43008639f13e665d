package dev.pjs.application.watch;

import dev.pjs.application.request.Json;
import dev.pjs.application.request.Problem;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.document.JsonData.JsonString;
import dev.pjs.document.JsonPointer;
import dev.pjs.frame.Frame;
import dev.pjs.frame.LiveStream;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The frames of a draft with late values. A part that fails with a {@link Problem} is reported by that problem's code
 * and detail. Any other failure is logged, and the reader learns only that the part has failed.
 */
final class LateFrames implements FrameSource {
    private static final Logger LOG = LoggerFactory.getLogger(LateFrames.class);

    private final LiveStream stream;

    /** The causes whose {@code error} frames have not been pulled yet, by path. */
    private final Map<String, Throwable> causes = new ConcurrentHashMap<>();

    private @Nullable Frame first;

    /** Starts the stream on this thread. */
    LateFrames(LiveStream stream) {
        this.stream = stream;
        stream.onFailure((part, failure) -> {
            causes.put(part.toString(), ServerErrors.causeOf(failure));
            log(part, failure);
        });
        stream.start();
    }

    /** The {@code total} of the skeleton, if that is ready and has one. Call it before the first poll. */
    OptionalInt peekTotal() {
        first = poll();
        return first == null ? OptionalInt.empty() : totalOf(first);
    }

    @Override
    public @Nullable Frame poll() {
        Frame frame = first;
        if (frame != null) {
            first = null;
            return frame;
        }
        frame = stream.poll();
        if (frame == null || frame.type() != Frame.Type.ERROR) {
            return frame;
        }
        String path = text(frame, "path");
        if (!(causes.remove(path == null ? "" : path) instanceof Problem problem)) {
            return frame;
        }
        Json error = Json.object()
                .with("type", "error")
                .with("seq", frame.seq())
                .with("code", problem.code())
                .with("message", problem.getMessage());
        return Frame.parse((path == null ? error : error.with("path", path)).toString());
    }

    @Override
    public void onReady(Runnable wake) {
        stream.onReady(wake);
    }

    @Override
    public void close() {
        stream.close();
    }

    /** Logs the failure of a part, unless it is a problem, which the route has chosen to show. */
    static void log(JsonPointer part, Throwable failure) {
        if (!(ServerErrors.causeOf(failure) instanceof Problem)) {
            LOG.warn("The late value at {} failed", new JsonString(part.toString()), failure);
        }
    }

    static OptionalInt totalOf(Frame frame) {
        return frame.field("total").stream()
                .mapToInt(total -> Integer.parseInt(total.toString()))
                .findFirst();
    }

    private static @Nullable String text(Frame frame, String name) {
        return frame.field(name).orElse(null) instanceof JsonString text ? text.value() : null;
    }
}
