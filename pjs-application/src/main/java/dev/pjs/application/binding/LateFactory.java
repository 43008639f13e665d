package dev.pjs.application.binding;

import dev.pjs.frame.Draft;
import dev.pjs.frame.Late;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Turns futures, suppliers and publishers into late values of the domain.
 *
 * @param executor runs what blocks
 * @param context wraps the program's code that runs away from the caller's thread
 */
public record LateFactory(LateTypes types, Executor executor, UnaryOperator<Runnable> context) {
    public static final LateFactory DEFAULT =
            new LateFactory(LateTypes.DEFAULT, SupplierExecutor.SHARED, UnaryOperator.identity());

    public LateFactory withExecutor(Executor value) {
        return new LateFactory(types, Objects.requireNonNull(value, "executor"), context);
    }

    /** Adds a wrapper around those that there are. */
    public LateFactory withContext(UnaryOperator<Runnable> wrapper) {
        Objects.requireNonNull(wrapper, "wrapper");
        return new LateFactory(types, executor, task -> wrapper.apply(context.apply(task)));
    }

    public <S> LateFactory withValue(Class<? super S> type, Function<S, ? extends CompletionStage<?>> start) {
        return new LateFactory(types.with(new LateType.Value(checked(type), untyped(start))), executor, context);
    }

    public <S> LateFactory withItems(Class<? super S> type, Function<S, ? extends Flow.Publisher<?>> toPublisher) {
        return new LateFactory(types.with(new LateType.Items(checked(type), untyped(toPublisher))), executor, context);
    }

    /** The late value of a source whose class is late. {@code isText} joins a publisher's items into a string. */
    public Late late(Object source, boolean isText, Function<@Nullable Object, Draft> toJson) {
        LateType type = types.find(source.getClass());
        Function<@Nullable Object, Draft> toJsonInContext = result -> inContext(() -> toJson.apply(result));
        if (type instanceof LateType.Value value) {
            return Late.<@Nullable Object>deferred(
                    () -> inContext(() -> value.start().apply(source)), toJsonInContext);
        } else if (type instanceof LateType.Items items) {
            return growing(() -> items.toPublisher().apply(source), isText, toJsonInContext);
        } else if (source instanceof CompletionStage<?> stage) {
            return Late.value(stage, toJsonInContext);
        } else if (source instanceof Flow.Publisher<?> publisher) {
            return growing(() -> publisher, isText, toJsonInContext);
        } else if (source instanceof Future<?> future) {
            return Late.future(future, executor, toJsonInContext);
        } else if (source instanceof Supplier<?> supplier) {
            return computed(() -> toJson.apply(supplier.get()));
        } else if (source instanceof Callable<?> callable) {
            return computed(() -> toJson.apply(callable.call()));
        }
        return (Late) source;
    }

    private Late computed(Callable<Draft> work) {
        return Late.lazy(() -> inContext(work), executor, Function.identity());
    }

    @SuppressWarnings("unchecked") // an item that is no text fails its part
    private Late growing(
            Supplier<Flow.Publisher<?>> publisher, boolean isText, Function<@Nullable Object, Draft> toJson) {
        Flow.Publisher<Object> items = subscriber ->
                context.apply(() -> publisher.get().subscribe(subscriber)).run();
        return isText ? Late.text((Flow.Publisher<CharSequence>) (Flow.Publisher<?>) items) : Late.rows(items, toJson);
    }

    private <T> T inContext(Callable<T> work) {
        AtomicReference<T> result = new AtomicReference<>();
        context.apply(() -> {
                    try {
                        result.set(work.call());
                    } catch (RuntimeException unchecked) {
                        throw unchecked;
                    } catch (Exception checked) {
                        throw new CompletionException(checked);
                    }
                })
                .run();
        return Objects.requireNonNull(result.get(), "the context did not run its task, or the task gave null");
    }

    private static Class<?> checked(Class<?> type) {
        if (type == Object.class || type.isPrimitive() || type.isArray()) {
            throw new IllegalArgumentException("type: " + type.getTypeName() + " (expected a class of late values)");
        }
        return type;
    }

    @SuppressWarnings("unchecked") // it is given only instances of the class that it was registered for
    private static <S, R> Function<Object, R> untyped(Function<S, R> adapter) {
        return (Function<Object, R>) Objects.requireNonNull(adapter, "adapter");
    }
}
