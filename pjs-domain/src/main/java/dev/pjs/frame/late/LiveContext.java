package dev.pjs.frame.late;

import dev.pjs.document.JsonData.JsonString;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Limits;
import dev.pjs.document.Part;
import dev.pjs.priority.Priority;
import dev.pjs.priority.PriorityStrategy;
import dev.pjs.priority.Ranking;
import dev.pjs.priority.Rule;
import dev.pjs.priority.RuleContext;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The settings and queues that all senders and slots of one live stream share.
 */
public final class LiveContext {
    public final LateValueScheduler scheduler = new LateValueScheduler();
    public final FrameOutput output;
    final int frameBytes;
    public final Limits limits;

    public Priority minPriority = Priority.MIN;
    public Duration timeout = Duration.ofSeconds(30);
    public BiConsumer<JsonPointer, Throwable> onFailure = LiveContext::log;

    private final PartFinder finder;
    private final PriorityStrategy strategy;
    private @Nullable DraftSender root;

    public LiveContext(
            Part part, List<Rule> rules, PriorityStrategy strategy, int frameBytes, FrameSink frames, Limits limits) {
        this.finder = new PartFinder(part, RuleContext.root(rules));
        this.strategy = strategy;
        this.frameBytes = frameBytes;
        this.output = new FrameOutput(frames);
        this.limits = limits;
    }

    /** Ranks the draft that is the root of the document, or the part of it that is wanted. */
    public DraftSender rootSender(DraftContent whole) {
        limits.checkSize(whole.document().size());
        limits.checkDepth(whole.document().depth());
        DraftContent draft = finder.narrow(whole);
        PriorityStrategy below = strategy.equals(PriorityStrategy.auto()) ? autoWithUnknownSizes(draft) : strategy;
        root = new DraftSender(
                this, draft, finder.place().rank(draft.document(), draft.marks().over(below), 0), null, 0);
        return root;
    }

    /** If a range of rows is sent, how many there are in all, once that is known. */
    public OptionalInt total() {
        return finder.total();
    }

    boolean wants(int priority) {
        return priority >= minPriority.value();
    }

    /** Whether all of the document has been sent. */
    public boolean isWhole() {
        return root != null && root.isWhole();
    }

    void report(JsonPointer path, Throwable failure) {
        try {
            onFailure.accept(path, failure);
        } catch (RuntimeException another) {
            log(path, another);
        }
    }

    /** A placeholder looks like a tiny value for the first screen, but the real one may be of any size. */
    private static PriorityStrategy autoWithUnknownSizes(DraftContent draft) {
        return (root, marker) -> {
            PriorityStrategy.auto().rank(root, marker);
            Ranking asIfTiny = Ranking.of(draft.document(), List.of(), PriorityStrategy.auto());
            draft.lateEntries().stream()
                    .filter(entry -> asIfTiny.priorityOf(entry.placeholder()).compareTo(Priority.MEDIUM) > 0)
                    .forEach(entry -> marker.mark(entry.placeholder(), Priority.MEDIUM, "a late value"));
        };
    }

    private static void log(JsonPointer path, Throwable failure) {
        String quoted = new JsonString(path.toString()).toString();
        System.getLogger("dev.pjs.frame.LiveStream")
                .log(Level.WARNING, "The late value at " + quoted + " failed", failure);
    }
}
