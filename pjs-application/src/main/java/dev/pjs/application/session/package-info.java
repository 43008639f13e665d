/**
 * Sessions and the streams that are posted to them, as commands and queries over an event store.
 *
 * Start at {@link dev.pjs.application.session.SessionService} and {@link dev.pjs.application.session.StreamingService}.
 * Each method builds a record and passes it to one {@code handle} method: of {@code SessionCommandHandler} if it
 * changes a session, or of {@code SessionQueryHandler} if it only reads. {@code SessionCommands} and {@code
 * SessionQueries} list the records that are not public. Adapters implement the ports
 * {@link dev.pjs.application.session.SessionStore}, {@link dev.pjs.application.session.PostedStore} and
 * {@link dev.pjs.application.session.EventBus}.
 */
@NullMarked
package dev.pjs.application.session;

import org.jspecify.annotations.NullMarked;
