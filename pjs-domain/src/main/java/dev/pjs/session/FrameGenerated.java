package dev.pjs.session;

import dev.pjs.priority.Priority;
import java.time.Instant;

/** A frame of a posted stream was pulled. Raised only while someone subscribes to it, and never stored. */
public record FrameGenerated(SessionId sessionId, Instant at, StreamId streamId, int seq, Priority priority, int bytes)
        implements Event {}
