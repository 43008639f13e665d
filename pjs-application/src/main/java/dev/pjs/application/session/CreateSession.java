package dev.pjs.application.session;

import java.time.Duration;

/**
 * The command that begins a session.
 *
 * @param maxConcurrentStreams how many streams may be unread at once
 * @param timeout how long from now the session lives
 * @param clientInfo a note of the client's own
 */
public record CreateSession(int maxConcurrentStreams, Duration timeout, String clientInfo) {}
