package dev.pjs.topic;

import dev.pjs.document.Document;
import dev.pjs.document.PartNotFoundException;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Plan;
import dev.pjs.frame.PlanSettings;
import dev.pjs.frame.PlanSettings.Cut;
import dev.pjs.frame.Update;
import dev.pjs.internal.Internal;
import java.util.concurrent.RejectedExecutionException;

/** Turns revisions into frames, by one reader's settings. A server overrides the defaults, to reserve memory first. */
@Internal
@FunctionalInterface
public interface Encoder {
    /** Equal for encoders that give the same frames. */
    PlanSettings settings();

    /** The part of a revision that the reader asked for, which may be all of it. */
    default Cut cut(Revision revision) {
        return revision.cut(settings());
    }

    /** The whole load of that part. */
    default Plan load(Cut part) {
        return settings().plan(part);
    }

    /** The update to that part, from what the reader holds. */
    default Update update(Document base, Cut part) {
        return settings().update(base, part);
    }

    /** The frame that ends a stream because one of the other methods has failed. */
    default Frame errorOf(Throwable failure) {
        if (failure instanceof PartNotFoundException) {
            return Frame.error(0, "not_found", String.valueOf(failure.getMessage()));
        } else if (failure instanceof RejectedExecutionException) {
            return Frame.error(0, "unavailable", "too many readers are waiting");
        }
        System.getLogger(Topic.class.getName()).log(System.Logger.Level.ERROR, "A reader of a topic failed", failure);
        return Frame.error(0, "internal", "the sender failed; its log says why");
    }
}
