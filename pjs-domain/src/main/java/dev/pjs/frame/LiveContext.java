package dev.pjs.frame;

import dev.pjs.document.JsonData.JsonString;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Limits;
import dev.pjs.priority.Priority;
import dev.pjs.priority.PriorityStrategy;
import dev.pjs.priority.Ranking;
import dev.pjs.priority.Rule;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** What the parts and holes of one live stream share. */
final class LiveContext {
    final Agenda agenda = new Agenda();
    final Outbox outbox;
    final int frameBytes;
    final Limits limits;

    Priority minPriority = Priority.MIN;
    Duration timeout = Duration.ofSeconds(30);
    BiConsumer<JsonPointer, Throwable> onFailure = LiveContext::log;

    private final List<Rule> rules;
    private final PriorityStrategy strategy;
    private @Nullable Part root;

    LiveContext(List<Rule> rules, PriorityStrategy strategy, int frameBytes, Encoding encoding, Limits limits) {
        this.rules = rules;
        this.strategy = strategy;
        this.frameBytes = frameBytes;
        this.outbox = new Outbox(encoding);
        this.limits = limits;
    }

    /** Ranks the draft that is the root of the document. */
    Part rootPart(Draft draft) {
        limits.checkSize(draft.document().size());
        limits.checkDepth(draft.document().depth());
        PriorityStrategy below = strategy.equals(PriorityStrategy.auto()) ? autoWithUnknownSizes(draft) : strategy;
        root = new Part(
                this, draft, Ranking.of(draft.document(), rules, draft.marks().over(below)), null, 0);
        return root;
    }

    boolean wants(int priority) {
        return priority >= minPriority.value();
    }

    /** Whether all of the document has been sent. */
    boolean isWhole() {
        return root != null && root.isWhole();
    }

    void report(JsonPointer path, Throwable failure) {
        try {
            onFailure.accept(path, failure);
        } catch (RuntimeException another) {
            log(path, another);
        }
    }

    /** A stand-in looks like a tiny value for the first screen, but the real one may be of any size. */
    private static PriorityStrategy autoWithUnknownSizes(Draft draft) {
        return (root, marker) -> {
            PriorityStrategy.auto().rank(root, marker);
            Ranking asIfTiny = Ranking.of(draft.document(), List.of(), PriorityStrategy.auto());
            draft.gaps().stream()
                    .filter(gap -> asIfTiny.priorityOf(gap.standIn()).compareTo(Priority.MEDIUM) > 0)
                    .forEach(gap -> marker.mark(gap.standIn(), Priority.MEDIUM, "a late value"));
        };
    }

    private static void log(JsonPointer path, Throwable failure) {
        String quoted = new JsonString(path.toString()).toString();
        System.getLogger(LiveStream.class.getName())
                .log(Level.WARNING, "The late value at " + quoted + " failed", failure);
    }
}
