package dev.pjs.application.transport;

import dev.pjs.frame.Frame;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The priority policy: which of the streams that share a link sends next. */
final class Turns {
    /** At most this many frames go by priority before one goes to the stream that has waited longest. */
    static final int PATIENCE = 16;

    private int sinceFairTurn;

    /** The stream with the most urgent frame ready. Equals take turns. */
    @Nullable
    Lane next(List<Lane> lanes) {
        Lane urgent = null;
        Lane longestWaiting = null;
        int highest = -1;
        for (Lane lane : lanes) {
            Frame frame = lane.peek();
            if (frame == null) {
                continue;
            }
            lane.passedOver++;
            int priority = frame.priority().value();
            if (urgent == null || priority > highest || (priority == highest && lane.passedOver > urgent.passedOver)) {
                urgent = lane;
                highest = priority;
            }
            if (longestWaiting == null || lane.passedOver > longestWaiting.passedOver) {
                longestWaiting = lane;
            }
        }
        if (longestWaiting != null && ++sinceFairTurn > PATIENCE && longestWaiting.passedOver > PATIENCE) {
            sinceFairTurn = 0;
            return longestWaiting;
        }
        sinceFairTurn = Math.min(sinceFairTurn, PATIENCE);
        return urgent;
    }
}
