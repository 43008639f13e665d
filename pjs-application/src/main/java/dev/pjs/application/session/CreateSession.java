package dev.pjs.application.session;

import java.time.Duration;

/**
 * The command that creates a session.
 *
 * @param maxConcurrentStreams how many streams may be unread at once
 * @param timeout how long from now the session lives
 * @param clientInfo free text that the client chose
 */
public record CreateSession(int maxConcurrentStreams, Duration timeout, String clientInfo) {}
