package dev.pjs.application.resource;

import dev.pjs.application.request.Json;
import dev.pjs.internal.Internal;
import dev.pjs.session.Event;
import java.time.Instant;

/** An event from the {@link ResourceGuard}. More kinds may be added. */
public interface ResourceEvent extends Event {

    /** A description for people, with the readings that caused the event. */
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

    /** A warning became active. It is not raised again until it has cleared. */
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
