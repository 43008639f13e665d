package dev.pjs.topic;

import dev.pjs.document.Document;
import dev.pjs.document.Excerpt;
import dev.pjs.document.Part;
import dev.pjs.frame.Draft;
import dev.pjs.frame.PlanSettings;
import dev.pjs.frame.PlanSettings.Cut;
import dev.pjs.internal.Internal;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;

/** The content of a resource at one moment, with its own priorities. Thread-safe. */
@Internal
public final class Revision {
    private static final AtomicLong NUMBERS = new AtomicLong();
    private static final int MAX_SHARED_STEPS = 1024;

    private final long number = NUMBERS.incrementAndGet();
    private final Function<PlanSettings, Cut> cutter;
    private final Excerpt content;

    /** The steps that lead here. The references are weak, because the store decides what stays in memory. */
    private final Map<Object, WeakReference<CompletableFuture<Step>>> steps = new HashMap<>();

    private Revision(Excerpt content, Function<PlanSettings, Cut> cutter) {
        this.content = content;
        this.cutter = cutter;
    }

    /** A whole document. Throws {@link IllegalArgumentException} if a value of it is late. */
    public static Revision of(Draft whole) {
        Document document = whole.whole()
                .orElseThrow(() -> new IllegalArgumentException("the draft has late values (expected none)"));
        return new Revision(Part.WHOLE.cut(document), settings -> settings.cut(whole));
    }

    /** Only the part that all its readers ask for, as when the rest was never computed. */
    public static Revision ofPart(Excerpt part) {
        return part.part().isWhole() ? of(Draft.of(part.document())) : new Revision(part, settings -> new Cut(part));
    }

    /** The content, and which part of the resource it is. */
    public Excerpt content() {
        return content;
    }

    /** The content. */
    public Document document() {
        return content.document();
    }

    Cut cut(PlanSettings settings) {
        return cutter.apply(settings);
    }

    /** Identifies this revision without keeping it in memory. */
    long number() {
        return number;
    }

    boolean hasSameContentAs(Revision other) {
        return content.total().equals(other.content.total())
                && (document() == other.document()
                        || document().bytes().equals(other.document().bytes()));
    }

    /** The step that another reader has asked for under this key, or else a new one. {@code start} must not block. */
    synchronized CompletableFuture<Step> share(Object key, Supplier<CompletableFuture<Step>> start) {
        WeakReference<CompletableFuture<Step>> known = steps.get(key);
        CompletableFuture<Step> step = known == null ? null : known.get();
        if (step == null || step.isCompletedExceptionally()) {
            if (steps.size() >= MAX_SHARED_STEPS) {
                steps.clear();
            }
            step = start.get();
            steps.put(key, new WeakReference<>(step));
        }
        return step;
    }
}
