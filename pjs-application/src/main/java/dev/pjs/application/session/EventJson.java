package dev.pjs.application.session;

import dev.pjs.application.request.Json;
import dev.pjs.internal.Internal;
import dev.pjs.session.SessionEvent;
import dev.pjs.session.SessionEvent.ErrorOccurred;
import dev.pjs.session.SessionEvent.PriorityAdjusted;
import dev.pjs.session.SessionEvent.SessionCreated;
import dev.pjs.session.SessionEvent.SessionEnded;
import dev.pjs.session.SessionEvent.StreamCancelled;
import dev.pjs.session.SessionEvent.StreamCompleted;
import dev.pjs.session.SessionEvent.StreamStarted;

/** Converts a session event to the JSON that clients and webhooks receive. */
@Internal
public final class EventJson {
    private EventJson() {}

    public static Json of(SessionEvent event) {
        Json json = Json.object()
                .with("type", event.getClass().getSimpleName())
                .with("session_id", event.sessionId())
                .with("at", event.at());
        if (event instanceof SessionCreated e) {
            json.with("expires_at", e.expiresAt())
                    .with("max_concurrent_streams", e.maxConcurrentStreams())
                    .with("client_info", e.clientInfo());
        } else if (event instanceof SessionEnded e) {
            json.with("reason", e.expired() ? "expired" : "ended");
        } else if (event instanceof StreamStarted e) {
            json.with("stream_id", e.streamId()).with("document_bytes", e.documentBytes());
        } else if (event instanceof StreamCompleted e) {
            json.with("stream_id", e.streamId()).with("frames", e.frames()).with("bytes", e.bytes());
        } else if (event instanceof StreamCancelled e) {
            json.with("stream_id", e.streamId());
        } else if (event instanceof PriorityAdjusted e) {
            json.with("stream_id", e.streamId())
                    .with("priority_threshold", e.threshold().value())
                    .with("added_rules", e.addedRules());
        } else if (event instanceof ErrorOccurred e) {
            json.with("code", e.code()).with("message", e.message());
        }
        return json;
    }
}
