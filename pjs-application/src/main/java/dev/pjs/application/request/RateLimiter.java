package dev.pjs.application.request;

import java.time.Duration;

/** The port that limits each client's request rate. Thread-safe, and must not block. */
@FunctionalInterface
public interface RateLimiter {
    /** Counts a request. Returns zero if it may go on, and otherwise how long the client should wait. */
    Duration admit(String client);
}
