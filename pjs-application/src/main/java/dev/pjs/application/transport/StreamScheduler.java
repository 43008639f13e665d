package dev.pjs.application.transport;

import dev.pjs.frame.Frame;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Picks which of the streams that share a link sends next: by priority, but without starving any stream. */
final class StreamScheduler {
    /** At most this many frames go by priority before one goes to the stream that has waited longest. */
    static final int FAIRNESS_INTERVAL = 16;

    private int framesSinceFairPick;

    /** Returns the stream that sends next, or null if none has a frame ready. Equal priorities alternate. */
    @Nullable
    ActiveStream next(List<ActiveStream> streams) {
        ActiveStream urgent = null;
        ActiveStream longestWaiting = null;
        int highest = -1;
        for (ActiveStream stream : streams) {
            Frame frame = stream.peek();
            if (frame == null) {
                continue;
            }
            stream.timesSkipped++;
            int priority = frame.priority().value();
            if (urgent == null
                    || priority > highest
                    || (priority == highest && stream.timesSkipped > urgent.timesSkipped)) {
                urgent = stream;
                highest = priority;
            }
            if (longestWaiting == null || stream.timesSkipped > longestWaiting.timesSkipped) {
                longestWaiting = stream;
            }
        }
        if (longestWaiting != null
                && ++framesSinceFairPick > FAIRNESS_INTERVAL
                && longestWaiting.timesSkipped > FAIRNESS_INTERVAL) {
            framesSinceFairPick = 0;
            return longestWaiting;
        }
        framesSinceFairPick = Math.min(framesSinceFairPick, FAIRNESS_INTERVAL);
        return urgent;
    }
}
