package dev.pjs.transport.netty.endpoint;

import dev.pjs.application.request.Json;
import dev.pjs.application.request.Members;
import dev.pjs.application.session.CreateSession;
import dev.pjs.application.session.EventJson;
import dev.pjs.application.session.Ids;
import dev.pjs.application.session.ReadStream;
import dev.pjs.application.session.SessionService;
import dev.pjs.application.session.StreamingService;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.Feed;
import dev.pjs.application.transport.Format;
import dev.pjs.application.upload.PostDocument;
import dev.pjs.application.upload.UploadService;
import dev.pjs.session.SessionHistory;
import dev.pjs.session.SessionId;
import dev.pjs.session.StreamId;
import dev.pjs.session.StreamSession;
import dev.pjs.transport.netty.http.Preconditions;
import dev.pjs.transport.netty.http.Request;
import dev.pjs.transport.netty.http.Response;
import dev.pjs.transport.netty.http.Route;
import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;

/** {@code /pjs/sessions} and {@code /pjs/stream}: sessions, and the streams that are posted to them. */
public record SessionRoutes(
        SessionService sessions, StreamingService streams, UploadService uploads, Settings settings, Clock clock) {
    private static final int DEFAULT_MAX_STREAMS = 10;
    private static final Duration DEFAULT_TIMEOUT = Duration.ofHours(1);

    public List<Route> routes() {
        if (!settings.get(Setting.SESSIONS)) {
            return List.of();
        }
        return List.of(
                Route.of("POST", "/pjs/sessions", this::create),
                Route.of("GET", "/pjs/sessions/{session_id}", this::describe),
                Route.of("DELETE", "/pjs/sessions/{session_id}", this::end).essential(),
                Route.of("GET", "/pjs/sessions/{session_id}/events", this::events),
                Route.of("POST", "/pjs/stream/{session_id}", this::post),
                Route.of("GET", "/pjs/stream/{session_id}/frames", this::frames),
                Route.of("GET", "/pjs/stream/{session_id}/sse", this::serverSentEvents),
                Route.of("DELETE", "/pjs/stream/{session_id}/{stream_id}", this::cancel)
                        .essential());
    }

    private Response create(Request request) {
        byte[] body = request.body().get();
        Members given = Members.of(body.length > 0 ? body : "{}".getBytes(StandardCharsets.UTF_8), settings.limits())
                .only("max_concurrent_streams", "timeout_seconds", "client_info");
        StreamSession session = sessions.create(new CreateSession(
                given.count("max_concurrent_streams")
                        .orElse(Math.min(DEFAULT_MAX_STREAMS, settings.get(Setting.MAX_STREAMS_PER_SESSION))),
                given.count("timeout_seconds")
                        .map(seconds -> Duration.ofSeconds(seconds))
                        .orElse(Collections.min(List.of(DEFAULT_TIMEOUT, settings.get(Setting.MAX_SESSION_TIMEOUT)))),
                given.text("client_info").orElse("")));
        return Response.json(
                        201,
                        Json.object()
                                .with("session_id", session.id())
                                .with("expires_at", session.creation().expiresAt()))
                .with("Location", "/pjs/sessions/" + session.id());
    }

    private Response describe(Request request) {
        StreamSession session = sessions.get(sessionOf(request));
        StreamSession.Statistics totals = session.statistics();
        return Response.json(
                200,
                Json.object()
                        .with("session_id", session.id())
                        .with("state", lower(session.state(clock)))
                        .with("created_at", session.creation().at())
                        .with("expires_at", session.creation().expiresAt())
                        .with("max_concurrent_streams", session.creation().maxConcurrentStreams())
                        .with("client_info", session.creation().clientInfo())
                        .with(
                                "streams",
                                session.streams().stream()
                                        .map(SessionRoutes::describeStream)
                                        .toList())
                        .with(
                                "statistics",
                                Json.object()
                                        .with("streams_started", totals.started())
                                        .with("streams_completed", totals.completed())
                                        .with("streams_cancelled", totals.cancelled())
                                        .with("errors", totals.errors())
                                        .with("frames", totals.frames())
                                        .with("bytes", totals.bytes())));
    }

    private static Json describeStream(StreamSession.Stream stream) {
        return Json.object()
                .with("stream_id", stream.id())
                .with("state", lower(stream.state()))
                .with("started_at", stream.startedAt())
                .with("document_bytes", stream.documentBytes());
    }

    private Response end(Request request) {
        sessions.end(sessionToChange(request));
        return Response.empty(204);
    }

    private Response events(Request request) {
        SessionHistory history = sessions.history(sessionOf(request));
        long dropped = history.session().version() - history.events().size();
        List<Json> events = new ArrayList<>();
        history.events().forEach(event -> events.add(EventJson.of(event).with("version", dropped + events.size() + 1)));
        return Response.json(200, Json.object().with("events", events).with("dropped", dropped));
    }

    private Response post(Request request) {
        SessionId session = sessions.get(sessionToChange(request)).id();
        StreamId stream =
                uploads.post(PostDocument.parse(session, request.body().get(), settings));
        return Response.json(201, Json.object().with("stream_id", stream))
                .with("Location", "/pjs/stream/" + session + "/frames?stream=" + stream);
    }

    private Response frames(Request request) {
        ReadStream query = readOf(request);
        Format format = request.format(Format.JSON);
        return read(query, format, () -> Feed.of(streams.read(query)));
    }

    private Response serverSentEvents(Request request) {
        ReadStream query = readOf(request);
        if (request.query().flag("follow")) {
            return uncached(streams.follow(query), Format.SSE);
        }
        return read(query, Format.SSE, () -> streams.await(query));
    }

    private Response read(ReadStream query, Format format, Supplier<Feed> withoutStream) {
        if (query.options().resumesFromEnd()) {
            return Response.empty(204);
        }
        return streams.readIfPosted(query)
                .map(stream -> uncached(Feed.of(stream.frames()), format).withTotal(stream.total()))
                .orElseGet(() -> uncached(withoutStream.get(), format));
    }

    private Response cancel(Request request) {
        streams.cancel(sessionToChange(request), Ids.stream(request.variables().get(1)));
        return Response.empty(204);
    }

    private ReadStream readOf(Request request) {
        return ReadStream.of(request.variables().get(0), request.query().last("stream"), request.options(settings));
    }

    private static Response uncached(Feed feed, Format format) {
        return Response.frames(feed, format).with("Cache-Control", "no-cache, no-store, no-transform");
    }

    /** Sessions have no ETags, so a request to change one that names a tag is refused. */
    private SessionId sessionToChange(Request request) {
        SessionId id = sessionOf(request);
        if (!Preconditions.ifMatchHolds(request.headers(), null)) {
            StreamSession unused = sessions.get(id); // 404 and 410 go before 412
            throw Preconditions.failed();
        }
        return id;
    }

    private static SessionId sessionOf(Request request) {
        return Ids.session(request.variables().get(0));
    }

    private static String lower(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
