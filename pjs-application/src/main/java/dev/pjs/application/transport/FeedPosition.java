package dev.pjs.application.transport;

import dev.pjs.frame.Frame;
import dev.pjs.internal.Internal;
import org.jspecify.annotations.Nullable;

/**
 * How far a reader has come in a feed of several streams. Server-Sent Events carry it at the start of each event id, so a
 * reader that reconnects says what it has received, which may be less than what was written.
 */
@Internal
public interface FeedPosition {
    /** The text that an event id begins with now. */
    String prefix();

    /**
     * Moves past a frame that is about to be written.
     *
     * @param stream the name of the frame's stream, if it has one
     * @param id the id by which that stream is resumed, or an empty string
     */
    void advance(@Nullable String stream, String id, Frame frame);
}
