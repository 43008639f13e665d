package dev.pjs.transport.netty.websocket;

import dev.pjs.application.request.Members;
import dev.pjs.application.request.Problem;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.session.ReadStream;
import dev.pjs.application.session.StreamingService;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.topic.ReadTopic;
import dev.pjs.application.topic.TopicName;
import dev.pjs.application.topic.TopicService;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.application.transport.StreamProvider;
import dev.pjs.application.upload.EncodeDocument;
import dev.pjs.application.upload.UploadService;
import dev.pjs.frame.Frame;
import dev.pjs.transport.netty.access.AccessControl;
import dev.pjs.transport.netty.upload.UploadBudget;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Opens the streams that WebSocket messages ask for. One is shared by all connections, and called on workers. */
public final class StreamOpener {
    private final Settings settings;
    private final AccessControl access;
    private final StreamProvider documents;
    private final TopicService topics;
    private final StreamingService streams;
    private final UploadService uploads;

    public StreamOpener(
            Settings settings,
            AccessControl access,
            StreamProvider documents,
            TopicService topics,
            StreamingService streams,
            UploadService uploads) {
        this.settings = settings;
        this.access = access;
        this.documents = documents;
        this.topics = topics;
        this.streams = streams;
        this.uploads = uploads;
    }

    /** Throws a {@link Problem} if the client is over its rate limit, or the server is overloaded. */
    void admit(AccessControl.Client client) {
        access.admitMessage(client);
    }

    /** The frames of a served document, of a topic, or of a stream that was posted to a session. */
    FrameSource subscribe(Members message, StreamOptions options) {
        Optional<String> document = message.text("document");
        Optional<String> topic = message.text("topic");
        if (Stream.of(document, topic, message.text("session_id"))
                        .filter(Optional::isPresent)
                        .count()
                != 1) {
            throw Problem.badRequest("a subscription needs either 'document' or 'session_id' or 'topic'");
        } else if (topic.isPresent()) {
            return topics.handle(new ReadTopic(new TopicName(topic.get()), options))
                    .open()
                    .frames();
        } else if (document.isEmpty() && !settings.get(Setting.SESSIONS)) {
            throw new Problem(404, "not_found", "this server has no sessions: the setting 'sessions' is false");
        }
        return document.map(path -> documents.open(path, options))
                .orElseGet(() -> streams.read(
                        ReadStream.of(message.required("session_id"), message.text("stream_id"), options)));
    }

    /** The frames of the document in the message. Its memory stays reserved until the stream is closed. */
    FrameSource encode(Members message, StreamOptions options, UploadBudget.Share upload) {
        FrameSource frames = FrameSource.of(uploads.encode(new EncodeDocument(message.document("data"), options)));
        upload.memory().streaming();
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
}
