package dev.pjs.frame.late;

import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The state behind a public {@code Late}: how to open a source for the value, and how long to wait. Immutable. */
public final class LateValue {
    enum Kind {
        VALUE,
        LAZY,
        ROWS,
        TEXT
    }

    private final Kind kind;
    private final Supplier<ChunkSource> source;
    private final @Nullable Duration timeout;

    private LateValue(Kind kind, Supplier<ChunkSource> source, @Nullable Duration timeout) {
        this.kind = kind;
        this.source = source;
        this.timeout = timeout;
    }

    public static <T extends @Nullable Object> LateValue value(
            CompletionStage<T> stage, Function<? super T, DraftContent> toJson) {
        return new LateValue(Kind.VALUE, () -> SingleValueSource.of(stage, toJson), null);
    }

    public static <T extends @Nullable Object> LateValue lazy(
            Callable<T> work, Executor executor, Function<? super T, DraftContent> toJson) {
        return new LateValue(
                Kind.LAZY, () -> SingleValueSource.computed(() -> toJson.apply(work.call()), executor, () -> {}), null);
    }

    public static <T extends @Nullable Object> LateValue future(
            Future<T> future, Executor executor, Function<? super T, DraftContent> toJson) {
        Callable<DraftContent> await = () -> toJson.apply(future.get());
        return new LateValue(
                Kind.LAZY, () -> SingleValueSource.computed(await, executor, () -> future.cancel(true)), null);
    }

    public static <T extends @Nullable Object> LateValue deferred(
            Supplier<? extends CompletionStage<? extends T>> start, Function<? super T, DraftContent> toJson) {
        return new LateValue(Kind.VALUE, () -> SingleValueSource.<T>deferred(start, toJson), null);
    }

    public static <T> LateValue rows(Flow.Publisher<T> rows, Function<? super T, DraftContent> toJson) {
        return new LateValue(Kind.ROWS, () -> new PublisherSource.Rows<>(rows, toJson), null);
    }

    public static LateValue text(Flow.Publisher<? extends CharSequence> pieces) {
        return new LateValue(Kind.TEXT, () -> new PublisherSource.Text(pieces), null);
    }

    public LateValue timeout(Duration limit) {
        return new LateValue(kind, source, limit);
    }

    /** Of rows, only a range. */
    LateValue rows(int from, int to) {
        return new LateValue(Kind.ROWS, () -> new RowRangeSource(source.get(), from, to), timeout);
    }

    /** Of rows, a single value: an array of the one with that index, which is empty if there is none. */
    LateValue row(int index) {
        return new LateValue(Kind.VALUE, rows(index, index + 1).source, timeout);
    }

    /** Cancels a value that will not be sent. */
    void discard() {
        newSource().cancel();
    }

    Kind kind() {
        return kind;
    }

    boolean grows() {
        return kind == Kind.ROWS || kind == Kind.TEXT;
    }

    ChunkSource newSource() {
        return source.get();
    }

    Duration timeoutOr(Duration usual) {
        return timeout == null ? usual : timeout;
    }
}
