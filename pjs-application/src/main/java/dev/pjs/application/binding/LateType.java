package dev.pjs.application.binding;

import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import java.util.function.Function;

/** A class whose instances are late values. Its first type argument is the type of the result, or of each item. */
public sealed interface LateType {
    Class<?> type();

    /** A type of the JDK, or {@code Late} itself. */
    record BuiltIn(Class<?> type) implements LateType {}

    /** A type that gives one result once it is started. */
    record Value(Class<?> type, Function<Object, ? extends CompletionStage<?>> start) implements LateType {}

    /** A type that gives any number of items. */
    record Items(Class<?> type, Function<Object, ? extends Flow.Publisher<?>> toPublisher) implements LateType {}
}
