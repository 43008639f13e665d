package dev.pjs.topic;

import dev.pjs.document.Document;
import dev.pjs.document.Excerpt;
import dev.pjs.frame.Plan;
import dev.pjs.frame.PlanSettings;
import dev.pjs.frame.PlanSettings.Cut;
import dev.pjs.frame.Update;
import dev.pjs.internal.Internal;
import dev.pjs.topic.DocumentLru.Entry;
import java.lang.ref.WeakReference;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Old versions, and the updates between them, within a byte budget. Thread-safe.
 *
 * <p>A version is found only under the resource that it was kept for (U9). Updates are shared by all resources, since a
 * reader gets to one only through a base that it may use.
 */
@Internal
public final class VersionStore {
    /** What a client that holds no version names. */
    public static final String NO_VERSION = "0";

    /** The cause of a whole load for a client whose version is not kept, or not for that client. */
    public static final String UNKNOWN_BASE = "unknown_base";

    /** A key holds parsed rules, which take at most this many bytes for each character of their text. */
    private static final long KEY_BYTES_PER_CHAR = 32;

    private record VersionKey(Object resource, String version) {}

    private record UpdateKey(String base, String target, OptionalInt total, PlanSettings settings) {}

    private record PlanKey(long revision, PlanSettings settings) {}

    private record StepKey(String held, boolean hasBase, PlanSettings settings) {}

    private final DocumentLru bases = new DocumentLru();

    /** What plain loads leave behind. It has its own share of the budget, so that they cannot push the bases out. */
    private final DocumentLru loads = new DocumentLru();

    private final Executor executor;
    private final Consumer<String> onFallback;

    /**
     * An empty store.
     *
     * @param executor computes the steps of watchers
     * @param onFallback is told the cause whenever a reader that holds a version gets a whole load
     */
    public VersionStore(long budget, Executor executor, Consumer<String> onFallback) {
        this.executor = executor;
        this.onFallback = onFallback;
        resize(budget);
    }

    /** Sets the budget in bytes, and drops what is over it. */
    public void resize(long budget) {
        loads.resize(budget / 4);
        bases.resize(budget - budget / 4);
    }

    /** About how many bytes it holds. */
    public long bytes() {
        return bases.bytes() + loads.bytes();
    }

    /** Keeps a document as a base for later updates of a resource. */
    public void keep(Object resource, Document document) {
        bases.put(new VersionKey(resource, document.version()), new Entry(document, document, 0));
    }

    /** The base that was kept for a resource under a version, if it is still there. */
    public @Nullable Document base(Object resource, String version) {
        return (Document) bases.get(new VersionKey(resource, version));
    }

    /** Notes the content behind a stream's id or a version, for a later request for another part of it. */
    public void keepContent(Object resource, String id, Revision revision) {
        VersionKey key = new VersionKey(resource, id);
        if (revision.content().part().isWhole() && !loads.put(key, new Entry(revision, revision.document(), 0))) {
            loads.put(key, new Entry(new WeakReference<>(revision.document()), null, 0));
        }
    }

    /** What {@link #keepContent} noted. Content that was too large to keep is found only while it is the current one. */
    public @Nullable Revision content(Object resource, String id, @Nullable Revision current) {
        Object found = loads.get(new VersionKey(resource, id));
        if (found instanceof WeakReference<?> noted) {
            return current != null && noted.get() == current.document() ? current : null;
        }
        return (Revision) found;
    }

    /** The whole load of a revision that many read, planned once. May block. */
    public Plan plan(Revision revision, Encoder encoder) {
        return (Plan) loads.computeIfAbsent(new PlanKey(revision.number(), encoder.settings()), () -> {
            Plan plan = encoder.load(encoder.cut(revision));
            return new Entry(plan, plan.document(), plan.footprint() + weigh(encoder));
        });
    }

    /**
     * The step from a version to a revision. May block.
     *
     * @param base the content of that version, if it is known
     * @param load plans the whole load, if there is no base
     */
    public Step step(String held, @Nullable Document base, Revision revision, Encoder encoder, Supplier<Plan> load) {
        Cut cut = encoder.cut(revision);
        Excerpt part = cut.excerpt();
        Document target = part.document();
        Update update;
        if (held.equals(target.version())) {
            update = encoder.update(target, cut);
        } else if (base == null) {
            return Step.load(load.get(), part, held.equals(NO_VERSION) ? null : UNKNOWN_BASE);
        } else {
            UpdateKey key = new UpdateKey(held, target.version(), part.total(), encoder.settings());
            update = (Update) bases.computeIfAbsent(key, () -> entryOf(encoder.update(base, cut), encoder));
        }
        return new Step(
                update,
                target,
                part.total(),
                update.wholeLoad().map(Plan::id).orElse(null),
                update.fallback().map(Object::toString).orElse(null));
    }

    /** Notes that a reader of a resource is about to get a step, whose target will then be its base. */
    public void sending(Object resource, Step step) {
        keep(resource, step.document());
        if (step.fallback() != null) {
            onFallback.accept(step.fallback());
        }
    }

    /** As {@link #step}, on the executor. All who ask for the same step at about the same time share one task. */
    CompletableFuture<Step> stepLater(String held, @Nullable Document base, Revision revision, Encoder encoder) {
        return revision.share(new StepKey(held, base != null, encoder.settings()), () -> {
            try {
                return CompletableFuture.supplyAsync(
                        () -> step(held, base, revision, encoder, () -> plan(revision, encoder)), executor);
            } catch (RejectedExecutionException busy) {
                return CompletableFuture.failedFuture(busy);
            }
        });
    }

    private static Entry entryOf(Update update, Encoder encoder) {
        return new Entry(
                update, update.wholeLoad().map(Plan::document).orElse(null), update.footprint() + weigh(encoder));
    }

    private static long weigh(Encoder encoder) {
        return KEY_BYTES_PER_CHAR * encoder.settings().toString().length();
    }
}
