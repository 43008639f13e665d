package dev.pjs.transport.netty.websocket;

import dev.pjs.application.request.Members;
import dev.pjs.application.request.Problem;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.resource.Estimate;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.Delivery;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.transport.netty.access.AccessControl;
import dev.pjs.transport.netty.upload.UploadBudget;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * Interprets one WebSocket's messages: subscribe, encode, pause, resume and cancel. Runs on a worker, one at a time.
 */
final class WebSocketMessages {
    private static final int MAX_NAME_LENGTH = 128;
    private static final int MAX_REMEMBERED_NAMES = 1024;

    private final Settings settings;
    private final StreamOpener opener;
    private final AccessControl.Client client;
    private final Delivery delivery;

    /**
     * The names of recent streams, ended ones too: a pause or cancel that races with a stream's end is not an error.
     */
    private final Set<String> names = new LinkedHashSet<>();

    private boolean forgotNames;

    WebSocketMessages(Settings settings, StreamOpener opener, AccessControl.Client client, Delivery delivery) {
        this.settings = settings;
        this.opener = opener;
        this.client = client;
        this.delivery = delivery;
    }

    /** Acts on a message, or answers it with an error frame. */
    void handle(byte[] json, UploadBudget.Share share) {
        String name = null;
        try {
            share.memory().admit(json.length);
            share.memory().begin(json.length, Estimate.toUnwrap(json.length));
            Members message = Members.of(json, settings.limits());
            name = nameOf(message).orElse(null);
            String type = message.required("type");
            switch (type) {
                case "subscribe" ->
                    open(
                            message.only("type", "stream", "options", "document", "topic", "session_id", "stream_id"),
                            options -> opener.subscribe(message, options));
                case "encode" ->
                    open(
                            message.only("type", "stream", "options", "data"),
                            options -> opener.encode(message, options, share));
                case "pause" -> delivery.pause(known(message));
                case "resume" -> delivery.resume(known(message));
                case "cancel" -> delivery.cancel(known(message));
                default ->
                    throw Problem.badRequest(
                            "type: '" + type + "' (expected subscribe, encode, pause, resume or cancel)");
            }
        } catch (RuntimeException bad) {
            delivery.refuse(name, Problem.of(bad));
        }
    }

    private void open(Members message, Function<StreamOptions, FrameSource> source) {
        String name = message.required("stream");
        if (names.add(name) && names.size() > MAX_REMEMBERED_NAMES) {
            forgotNames = names.remove(names.iterator().next());
        }
        opener.admit(client);
        StreamOptions options = message.object("options")
                .map(given -> StreamOptions.of(given, settings))
                .orElse(StreamOptions.NONE);
        delivery.add(name, source.apply(options));
    }

    private String known(Members message) {
        String name = message.only("type", "stream").required("stream");
        if (!names.contains(name) && !forgotNames) {
            throw new Problem(404, "stream_not_found", "this connection has no stream '" + name + "'");
        }
        return name;
    }

    private static Optional<String> nameOf(Members message) {
        Optional<String> name = message.text("stream");
        if (name.filter(text -> text.length() > MAX_NAME_LENGTH).isPresent()) {
            throw Problem.badRequest("stream: expected a name of at most " + MAX_NAME_LENGTH + " characters");
        }
        return name;
    }
}
