package dev.pjs.application.resource;

import dev.pjs.application.request.Json;
import dev.pjs.internal.Internal;
import dev.pjs.session.Event;
import java.time.Instant;

/** What the resource guard has noticed. More kinds may be added. */
public interface ResourceEvent extends Event {

    /** The figures behind it, as a sentence for people. */
    String message();

    /** The event as a webhook sees it. */
    @Internal
    Json toJson();

    /**
     * The level has risen or fallen.
     *
     * @param resource {@code memory}, or {@code disk} for the disk that a file job writes to
     */
    record DegradationChanged(Instant at, String resource, Degradation from, Degradation to, String message)
            implements ResourceEvent {
        @Override
        @Internal
        public Json toJson() {
            return Json.object()
                    .with("type", "DegradationChanged")
                    .with("at", at)
                    .with("resource", resource)
                    .with("from", from)
                    .with("to", to)
                    .with("message", message);
        }
    }

    /** A warning has begun to apply. It is not raised again until it has ceased to. */
    record ResourceWarning(Instant at, Warning warning, String message) implements ResourceEvent {
        @Override
        @Internal
        public Json toJson() {
            return Json.object()
                    .with("type", "ResourceWarning")
                    .with("at", at)
                    .with("warning", warning)
                    .with("message", message);
        }
    }
}
