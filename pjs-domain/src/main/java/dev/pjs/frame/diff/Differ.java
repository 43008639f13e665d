package dev.pjs.frame.diff;

import dev.pjs.document.Document;
import dev.pjs.frame.wire.Wire;
import dev.pjs.priority.Priority;
import dev.pjs.priority.Ranking;
import java.util.List;
import java.util.function.Function;

/** Compares two versions of a document. The result depends on nothing but the arguments, so it is the same on every node. */
public final class Differ {
    /** Edits of at most this size travel in one frame at the highest priority, and nothing is ranked (U5). */
    private static final int MAX_UNRANKED_BYTES = 1024;

    /** Edits add up to two levels for each that they descend, and a receiver must still be able to parse the frame. */
    private static final int MAX_DOCUMENT_DEPTH = Wire.FRAME_LIMITS.maxDepth() - 4 * Budget.MAX_DEPTH;

    /** One {@code edit} frame. */
    @SuppressWarnings("ArrayRecordComponent") // Handed over once, and never compared.
    public record EditFrame(Priority priority, byte[] json) {}

    private Differ() {}

    /**
     * The {@code edit} frames from one version to the next. There are none if the two differ only in duplicate names.
     *
     * @param rankBase ranks the base, or the same without its duplicate names; called only if that is needed
     * @param rankNext the same for the next version
     * @throws DiffAbandoned if a whole load is to be sent instead
     */
    public static List<EditFrame> diff(
            Document base,
            Document next,
            Function<Document, Ranking> rankBase,
            Function<Document, Ranking> rankNext,
            int frameBytes) {
        if (next.depth() > MAX_DOCUMENT_DEPTH) {
            throw new DiffAbandoned(DiffAbandoned.Reason.TOO_DEEP);
        }
        try {
            return frames(base, next, rankBase, rankNext, frameBytes).finish(base.version());
        } catch (DuplicateNamesFound found) {
            // Duplicates matter only in an object that is edited or split, so they are not looked for anywhere else.
            return frames(base.withoutDuplicateNames(), next.withoutDuplicateNames(), rankBase, rankNext, frameBytes)
                    .finish(base.version());
        }
    }

    private static EditFrames frames(
            Document base,
            Document next,
            Function<Document, Ranking> rankBase,
            Function<Document, Ranking> rankNext,
            int frameBytes) {
        Budget budget = new Budget(base.size(), next.size());
        Edit edit = new ValueDiffer(base, next, budget).diffRoots(base.root(), next.root());
        EditFrames frames = new EditFrames(frameBytes, budget);
        if (edit != null && edit.size() <= MAX_UNRANKED_BYTES) {
            frames.addSections(Priority.MAX.value(), edit);
        } else if (edit != null) {
            new Sections(() -> rankBase.apply(base), rankNext.apply(next), budget).send(next.root(), edit, frames);
        }
        return frames;
    }
}
