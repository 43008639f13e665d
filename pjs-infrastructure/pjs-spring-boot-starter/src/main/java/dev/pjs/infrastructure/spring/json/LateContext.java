package dev.pjs.infrastructure.spring.json;

import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * What the late values of one request are started with. The maps keep Reactor's classes out of applications that lack them.
 *
 * @param threadLocals as for {@code PjsMapper.withContext}
 * @param values as for {@code PjsMapper.withLateValue}
 * @param items as for {@code PjsMapper.withLateItems}
 */
public record LateContext(
        UnaryOperator<Runnable> threadLocals,
        Map<Class<?>, Function<Object, CompletionStage<?>>> values,
        Map<Class<?>, Function<Object, Flow.Publisher<?>>> items) {

    public LateContext(UnaryOperator<Runnable> threadLocals) {
        this(threadLocals, Map.of(), Map.of());
    }

    @SuppressWarnings("unchecked") // a function is given only instances of the class that is its key
    static Class<Object> untyped(Class<?> type) {
        return (Class<Object>) type;
    }
}
