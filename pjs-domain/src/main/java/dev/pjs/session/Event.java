package dev.pjs.session;

import java.time.Instant;

/** Something that has happened and can be subscribed to. More kinds may be added. */
public interface Event {
    /** When it happened. */
    Instant at();
}
