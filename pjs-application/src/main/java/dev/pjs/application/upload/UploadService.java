package dev.pjs.application.upload;

import dev.pjs.application.document.SchemaValidator;
import dev.pjs.application.request.Problem;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.session.PostStream;
import dev.pjs.application.session.StreamingService;
import dev.pjs.frame.Plan;
import dev.pjs.internal.Internal;
import dev.pjs.priority.Rule;
import dev.pjs.session.StreamId;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;

/**
 * Handles the documents that clients send. Thread-safe. Its methods may wait for memory or for a store, so do not call
 * them on an event loop.
 */
@Singleton
public final class UploadService {
    private final StreamingService streams;
    private final SchemaValidator validator;
    private final ResourceGuard guard;

    @Inject
    @Internal
    public UploadService(StreamingService streams, SchemaValidator validator, ResourceGuard guard) {
        this.streams = streams;
        this.validator = validator;
        this.guard = guard;
    }

    /**
     * Plans a document within the server's memory budget, and returns the frames that the options select.
     *
     * @throws Problem if there is not enough memory, or the resume point is invalid
     */
    public Plan encode(EncodeDocument query) {
        StreamOptions options = query.options();
        if (options.watches() || options.sameContentAs().isPresent()) {
            throw Problem.badRequest("a document that is sent with its request has no watch and no of");
        }
        return options.window(guard.plan(query.document(), options.rules(), options::plan));
    }

    /**
     * Checks a document against its schema and adds it to a session.
     *
     * @throws Problem if the schema is invalid, the document violates it, or the session rejects the stream
     */
    public StreamId post(PostDocument command) {
        List<Rule> schemaRules = command.schema()
                .map(schema -> validator.admit(command.document(), schema))
                .orElse(List.of());
        return streams.post(new PostStream(
                command.session(), command.document(), command.defaults().withRulesFirst(schemaRules)));
    }
}
