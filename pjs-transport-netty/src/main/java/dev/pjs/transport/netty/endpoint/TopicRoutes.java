package dev.pjs.transport.netty.endpoint;

import dev.pjs.application.request.Json;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.topic.Condition;
import dev.pjs.application.topic.DeleteTopic;
import dev.pjs.application.topic.ListTopics;
import dev.pjs.application.topic.PublishTopic;
import dev.pjs.application.topic.ReadTopic;
import dev.pjs.application.topic.TopicName;
import dev.pjs.application.topic.TopicReading;
import dev.pjs.application.topic.TopicService;
import dev.pjs.application.transport.Format;
import dev.pjs.document.Document;
import dev.pjs.document.Excerpt;
import dev.pjs.transport.netty.http.HeaderFields;
import dev.pjs.transport.netty.http.Request;
import dev.pjs.transport.netty.http.Response;
import dev.pjs.transport.netty.http.Route;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** {@code /pjs/topics}: publishes, reads, lists and deletes topics. */
public record TopicRoutes(TopicService topics, Settings settings) {
    private static final Pattern TAG_SYNTAX = Pattern.compile("^(W/)?\"|\"$");

    public List<Route> routes() {
        return List.of(
                Route.of("GET", "/pjs/topics", request -> list()),
                Route.of("GET", "/pjs/topics/{name}", this::read),
                Route.of("PUT", "/pjs/topics/{name}", this::publish).forPublishers(),
                Route.of("DELETE", "/pjs/topics/{name}", this::delete)
                        .forPublishers()
                        .essential());
    }

    private Response list() {
        List<Json> entries = topics.handle(new ListTopics()).stream()
                .map(topic -> Json.object()
                        .with("name", topic.name().value())
                        .with("version", topic.version())
                        .with("bytes", topic.bytes())
                        .with("url", "/pjs/topics/" + topic.name()))
                .toList();
        return Response.json(200, Json.object().with("topics", entries));
    }

    private Response read(Request request) {
        TopicName name = nameOf(request);
        StreamOptions options = request.options(settings);
        Optional<Format> format = request.formatIfFrames();
        Format.checkWatchable(format, options);
        if (format.isPresent() && options.resumesFromEnd()) {
            return Response.empty(204);
        }
        TopicReading topic = topics.handle(new ReadTopic(name, options));
        ContentResponses responses = new ContentResponses(name, topic.options(), request);
        if (format.isEmpty()) {
            Excerpt part = topic.part();
            return responses.plain(part, part.document().version());
        }
        return options.isVersioned()
                ? ContentResponses.versioned(topic.open(), format.get())
                : responses.load(topic.plan(), format.get());
    }

    private Response publish(Request request) {
        TopicName name = nameOf(request);
        Optional<StreamOptions> defaults = StreamOptions.ofRanking(request.query(), settings);
        Document document = Document.of(request.body().get(), settings.limits());
        String version = topics.handle(new PublishTopic(name, document, defaults, conditionOf(request)));
        return Response.json(200, Json.object().with("version", version));
    }

    private Response delete(Request request) {
        topics.handle(new DeleteTopic(nameOf(request), conditionOf(request)));
        return Response.empty(204);
    }

    private static TopicName nameOf(Request request) {
        return new TopicName(request.variables().get(0));
    }

    private static Condition conditionOf(Request request) {
        return new Condition(
                Optional.ofNullable(request.header("If-Match")).map(given -> versionsIn(request, "If-Match")),
                versionsIn(request, "If-None-Match"));
    }

    /** A version may be bare, in quotes, or the weak ETag of the plain document: each names the content exactly. */
    private static List<String> versionsIn(Request request, String header) {
        return HeaderFields.items(request.headers(), header).stream()
                .map(tag -> TAG_SYNTAX.matcher(tag).replaceAll(""))
                .toList();
    }
}
