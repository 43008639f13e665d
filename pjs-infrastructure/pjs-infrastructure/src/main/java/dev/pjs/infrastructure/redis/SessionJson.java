package dev.pjs.infrastructure.redis;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.application.request.Json;
import dev.pjs.application.session.EventJson;
import dev.pjs.priority.Priority;
import dev.pjs.session.SessionEvent;
import dev.pjs.session.SessionEvent.ErrorOccurred;
import dev.pjs.session.SessionEvent.PriorityAdjusted;
import dev.pjs.session.SessionEvent.SessionActivated;
import dev.pjs.session.SessionEvent.SessionCreated;
import dev.pjs.session.SessionEvent.SessionEnded;
import dev.pjs.session.SessionEvent.StreamCancelled;
import dev.pjs.session.SessionEvent.StreamCompleted;
import dev.pjs.session.SessionEvent.StreamStarted;
import dev.pjs.session.SessionId;
import dev.pjs.session.StreamId;
import dev.pjs.session.StreamSession;
import dev.pjs.session.StreamSession.Statistics;
import dev.pjs.session.StreamSession.Stream;
import java.time.Instant;
import java.util.Locale;

/** A session's state and events as they are stored. An event is stored as clients see it. Unknown members are ignored. */
final class SessionJson {
    private static final ObjectMapper JSON = new ObjectMapper();

    private SessionJson() {}

    static Json write(StreamSession session) {
        Statistics totals = session.statistics();
        return Json.object()
                .with("creation", EventJson.of(session.creation()))
                .with("state", lower(session.recordedState()))
                .with(
                        "streams",
                        session.streams().stream().map(SessionJson::writeStream).toList())
                .with("started", totals.started())
                .with("completed", totals.completed())
                .with("cancelled", totals.cancelled())
                .with("errors", totals.errors())
                .with("frames", totals.frames())
                .with("bytes", totals.bytes());
    }

    static StreamSession readSession(long version, String json) {
        JsonNode session = parse(json);
        return StreamSession.restore(
                (SessionCreated) event(session.required("creation")),
                version,
                StreamSession.State.valueOf(upper(session, "state")),
                session.required("streams")
                        .valueStream()
                        .map(SessionJson::stream)
                        .toList(),
                new Statistics(
                        number(session, "started"),
                        number(session, "completed"),
                        number(session, "cancelled"),
                        number(session, "errors"),
                        number(session, "frames"),
                        number(session, "bytes")));
    }

    static SessionEvent readEvent(String json) {
        return event(parse(json));
    }

    private static Json writeStream(Stream stream) {
        return Json.object()
                .with("stream_id", stream.id())
                .with("number", stream.number())
                .with("state", lower(stream.state()))
                .with("started_at", stream.startedAt())
                .with("document_bytes", stream.documentBytes());
    }

    private static Stream stream(JsonNode stream) {
        return new Stream(
                streamId(stream),
                number(stream, "number"),
                StreamSession.StreamState.valueOf(upper(stream, "state")),
                Instant.parse(text(stream, "started_at")),
                number(stream, "document_bytes"));
    }

    private static SessionEvent event(JsonNode event) {
        SessionId id = new SessionId(text(event, "session_id"));
        Instant at = Instant.parse(text(event, "at"));
        return switch (text(event, "type")) {
            case "SessionCreated" ->
                new SessionCreated(
                        id,
                        at,
                        Instant.parse(text(event, "expires_at")),
                        (int) number(event, "max_concurrent_streams"),
                        text(event, "client_info"));
            case "SessionActivated" -> new SessionActivated(id, at);
            case "SessionEnded" ->
                new SessionEnded(id, at, text(event, "reason").equals("expired"));
            case "StreamStarted" -> new StreamStarted(id, at, streamId(event), number(event, "document_bytes"));
            case "StreamCompleted" ->
                new StreamCompleted(id, at, streamId(event), number(event, "frames"), number(event, "bytes"));
            case "StreamCancelled" -> new StreamCancelled(id, at, streamId(event));
            case "PriorityAdjusted" ->
                new PriorityAdjusted(id, at, streamId(event), Priority.parse(text(event, "priority_threshold")), (int)
                        number(event, "added_rules"));
            case "ErrorOccurred" -> new ErrorOccurred(id, at, text(event, "code"), text(event, "message"));
            default -> throw new IllegalStateException("an event in Redis has the unknown type " + event.get("type"));
        };
    }

    private static JsonNode parse(String json) {
        try {
            return JSON.readTree(json);
        } catch (JsonProcessingException bad) {
            throw new IllegalStateException("a session in Redis is damaged: it is not JSON", bad);
        }
    }

    private static StreamId streamId(JsonNode object) {
        return new StreamId(text(object, "stream_id"));
    }

    private static String text(JsonNode object, String name) {
        return object.required(name).asText();
    }

    private static long number(JsonNode object, String name) {
        return Long.parseLong(text(object, name));
    }

    private static String upper(JsonNode object, String name) {
        return text(object, name).toUpperCase(Locale.ROOT);
    }

    private static String lower(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
