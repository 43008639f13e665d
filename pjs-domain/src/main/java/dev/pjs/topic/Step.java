package dev.pjs.topic;

import dev.pjs.document.Document;
import dev.pjs.document.Excerpt;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Plan;
import dev.pjs.internal.Internal;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * What takes a reader from the version that it holds to a revision: an update or a whole load.
 *
 * @param document what the reader holds afterwards, which is the part alone if it asked for one
 * @param total for a range of rows, how many there are in all
 * @param id the id by which a whole load is resumed; null for an update
 * @param fallback why a reader that holds a version gets a whole load, if it does
 */
@Internal
public record Step(
        Iterable<Frame> frames,
        Document document,
        OptionalInt total,
        @Nullable String id,
        @Nullable String fallback) {

    /** The whole load of a part. */
    public static Step load(Plan plan, Excerpt part, @Nullable String fallback) {
        return new Step(plan.versioned(), part.document(), part.total(), plan.id(), fallback);
    }
}
