package dev.pjs.application.upload;

import dev.pjs.application.request.Members;
import dev.pjs.application.request.Problem;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Document;
import dev.pjs.session.SessionId;
import java.util.Optional;

/**
 * The command that checks a document against a JSON Schema, if one is given, and adds it to a session as a stream.
 *
 * @param defaults options that a reader may override. Their rules apply after those that the schema declares.
 */
public record PostDocument(SessionId session, Document document, Optional<Document> schema, StreamOptions defaults) {

    /**
     * Parses a request body: a JSON object with {@code data}, an optional {@code schema}, and stream options. Pass what
     * it throws to {@link Problem#of} to get the error for the client.
     */
    public static PostDocument parse(SessionId session, byte[] body, Settings settings) {
        Members members = Members.of(body, settings.limits());
        StreamOptions defaults = StreamOptions.ofPosted(members, settings);
        Document data = members.document("data");
        Optional<Document> schema = members.has("schema") ? Optional.of(members.document("schema")) : Optional.empty();
        return new PostDocument(session, data, schema, defaults);
    }
}
