package dev.pjs.transport.netty;

import dev.pjs.application.request.Members;
import dev.pjs.application.request.Problem;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.resource.Estimate;
import dev.pjs.application.session.ReadStream;
import dev.pjs.application.transport.Delivery;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.frame.Frame;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the messages of one WebSocket mean. Handles one at a time, on a worker. */
final class WebSocketMessages {
    private static final int LONGEST_NAME = 128;
    private static final int NAMES_REMEMBERED = 1024;

    private final Services services;
    private final Gate.Client client;
    private final Delivery delivery;

    /** Steering a stream that has just ended is a race and no mistake, so names outlive their streams. */
    private final Set<String> names = new LinkedHashSet<>();

    private boolean forgotNames;

    WebSocketMessages(Services services, Gate.Client client, Delivery delivery) {
        this.services = services;
        this.client = client;
        this.delivery = delivery;
    }

    /** Acts on a message, or answers it with an error frame. */
    void handle(byte[] json, UploadBudget.Share share) {
        String name = null;
        try {
            share.job.admit(json.length);
            share.job.begin(json.length, Estimate.toUnwrap(json.length));
            Members message = Members.of(json, services.settings().limits());
            name = nameOf(message).orElse(null);
            String type = message.required("type");
            switch (type) {
                case "subscribe" ->
                    open(
                            message.only("type", "stream", "options", "document", "session_id", "stream_id"),
                            options -> subscribe(message, options));
                case "encode" ->
                    open(message.only("type", "stream", "options", "data"), options -> encode(message, options, share));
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

    private void open(Members message, Function<StreamOptions, FrameSource> opener) {
        String name = message.required("stream");
        if (names.add(name) && names.size() > NAMES_REMEMBERED) {
            forgotNames = names.remove(names.iterator().next());
        }
        services.gate().admitMessage(client);
        StreamOptions options = message.object("options")
                .map(given -> StreamOptions.of(given, services.settings()))
                .orElse(StreamOptions.NONE);
        delivery.add(name, opener.apply(options));
    }

    private FrameSource subscribe(Members message, StreamOptions options) {
        Optional<String> document = message.text("document");
        if (document.isPresent() == message.text("session_id").isPresent()) {
            throw Problem.badRequest("a subscription needs either 'document' or 'session_id'");
        }
        return document.map(path -> services.documents().open(path, options))
                .orElseGet(() -> services.streams()
                        .read(ReadStream.of(message.required("session_id"), message.text("stream_id"), options)));
    }

    /** The document stays reserved for as long as its stream lasts. */
    private FrameSource encode(Members message, StreamOptions options, UploadBudget.Share upload) {
        FrameSource frames = FrameSource.of(
                options.window(services.guard().plan(message.document("data"), options.rules(), options::plan)));
        upload.job.streaming();
        return new FrameSource() {
            @Override
            public @Nullable Frame poll() {
                return frames.poll();
            }

            @Override
            public void close() {
                upload.close();
            }
        };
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
        if (name.filter(text -> text.length() > LONGEST_NAME).isPresent()) {
            throw Problem.badRequest("stream: expected a name of at most " + LONGEST_NAME + " characters");
        }
        return name;
    }
}
