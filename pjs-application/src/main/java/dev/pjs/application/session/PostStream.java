package dev.pjs.application.session;

import dev.pjs.application.request.StreamOptions;
import dev.pjs.document.Document;
import dev.pjs.session.SessionId;

/**
 * The command that adds a stream to a session.
 *
 * @param defaults options that a read may override
 */
public record PostStream(SessionId session, Document document, StreamOptions defaults) {}
