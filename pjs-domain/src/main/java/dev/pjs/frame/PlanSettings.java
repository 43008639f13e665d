package dev.pjs.frame;

import dev.pjs.document.Document;
import dev.pjs.document.Excerpt;
import dev.pjs.document.Part;
import dev.pjs.frame.late.DraftContent;
import dev.pjs.internal.Internal;
import dev.pjs.priority.PriorityStrategy;
import dev.pjs.priority.Rule;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All that decides the frames of a document, as a value: readers with equal settings can share plans and updates. */
@Internal
public record PlanSettings(Part part, List<Rule> rules, PriorityStrategy strategy, int frameBytes, Encoding encoding) {
    /** A part that has been cut out of a draft, with the draft's own priorities for it. */
    public record Cut(Excerpt excerpt, PriorityStrategy marks) {
        /** A part that has no priorities of its own. */
        public Cut(Excerpt excerpt) {
            this(excerpt, (root, marker) -> {});
        }
    }

    /** Cuts the part out of a draft in which nothing is late. */
    public Cut cut(Draft whole) {
        DraftContent.MarkedExcerpt cut = whole.content().cut(part);
        return new Cut(cut.excerpt(), cut.marks());
    }

    /** The whole load of the part. */
    public Plan plan(Cut cut) {
        return Plan.of(cut.excerpt, rules, cut.marks.over(strategy), frameBytes, encoding);
    }

    /** The update to the part, from an earlier version of that part alone. Without one, it is a whole load. */
    public Update update(@Nullable Document base, Cut next) {
        return Update.of(base, next.excerpt, rules, next.marks.over(strategy), frameBytes, encoding);
    }
}
