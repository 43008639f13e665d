package dev.pjs.frame;

import dev.pjs.frame.late.DraftContent;
import dev.pjs.frame.late.LateValue;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A value of a {@link Draft} that is not available yet. Immutable.
 *
 * <p>Its result becomes a draft in turn, on the thread that gives the result, so it may hold further late values. If it
 * fails or takes too long, the reader is told so without the details, and gets the rest of the document.
 */
public final class Late {
    private final LateValue definition;

    private Late(LateValue definition) {
        this.definition = definition;
    }

    /**
     * The result of work that is under way. The stage is cancelled when its reader has gone or does not want it; if
     * readers share one, give each a {@code copy()}.
     */
    public static <T extends @Nullable Object> Late value(CompletionStage<T> stage, Function<? super T, Draft> toJson) {
        Objects.requireNonNull(stage, "stage");
        Objects.requireNonNull(toJson, "toJson");
        return new Late(LateValue.value(stage, Late.<T>unwrapping(toJson, "a late value")));
    }

    /**
     * The result of work that is done only if the reader wants it. It runs on the executor, where it may block, and is
     * interrupted when its reader has gone.
     */
    public static <T extends @Nullable Object> Late lazy(
            Supplier<T> work, Executor executor, Function<? super T, Draft> toJson) {
        Objects.requireNonNull(work, "work");
        Objects.requireNonNull(executor, "executor");
        Objects.requireNonNull(toJson, "toJson");
        return new Late(LateValue.lazy(work::get, executor, Late.<T>unwrapping(toJson, "a late value")));
    }

    /** As {@link #lazy}, for work that may throw a checked exception. */
    public static <T extends @Nullable Object> Late call(
            Callable<T> work, Executor executor, Function<? super T, Draft> toJson) {
        Objects.requireNonNull(work, "work");
        Objects.requireNonNull(executor, "executor");
        Objects.requireNonNull(toJson, "toJson");
        return new Late(LateValue.lazy(work, executor, Late.<T>unwrapping(toJson, "a late value")));
    }

    /**
     * As {@link #value}, for a future that has no callbacks. A thread of the executor waits for it, and counts as one of
     * the stream's {@linkplain LiveStream#maxSuppliers suppliers}.
     */
    public static <T extends @Nullable Object> Late future(
            Future<T> future, Executor executor, Function<? super T, Draft> toJson) {
        Objects.requireNonNull(future, "future");
        Objects.requireNonNull(executor, "executor");
        Objects.requireNonNull(toJson, "toJson");
        return new Late(LateValue.future(future, executor, Late.<T>unwrapping(toJson, "a late value")));
    }

    /**
     * As {@link #value}, for work that begins only if the reader wants it. {@code start} is called on the thread that
     * polls, so it must not block.
     */
    public static <T extends @Nullable Object> Late deferred(
            Supplier<? extends CompletionStage<? extends T>> start, Function<? super T, Draft> toJson) {
        Objects.requireNonNull(start, "start");
        Objects.requireNonNull(toJson, "toJson");
        return new Late(LateValue.deferred(start, Late.<T>unwrapping(toJson, "a late value")));
    }

    /** An array that grows by an element for each item. At most 256 are requested ahead of those being sent. */
    public static <T> Late rows(Flow.Publisher<T> rows, Function<? super T, Draft> toJson) {
        Objects.requireNonNull(rows, "rows");
        Objects.requireNonNull(toJson, "toJson");
        return new Late(LateValue.rows(rows, Late.<T>unwrapping(toJson, "a row")));
    }

    /** A string that grows by each item. An item may end in the middle of a surrogate pair. */
    public static Late text(Flow.Publisher<? extends CharSequence> pieces) {
        Objects.requireNonNull(pieces, "pieces");
        return new Late(LateValue.text(pieces));
    }

    /** How long to wait for the result, or for each next item, in place of {@link LiveStream#timeout}. */
    public Late timeout(Duration limit) {
        return new Late(definition.timeout(LiveStream.checkTimeout(limit)));
    }

    LateValue definition() {
        return definition;
    }

    private static <T extends @Nullable Object> Function<T, DraftContent> unwrapping(
            Function<? super T, Draft> toJson, String what) {
        return item -> Objects.requireNonNull(toJson.apply(item), () -> what + " gave null for a draft")
                .content();
    }
}
