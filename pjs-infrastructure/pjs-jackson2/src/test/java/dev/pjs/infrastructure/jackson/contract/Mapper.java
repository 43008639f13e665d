package dev.pjs.infrastructure.jackson.contract;

import dev.pjs.application.request.ObjectBinding;
import dev.pjs.document.Document;
import dev.pjs.document.JsonBinding;
import dev.pjs.frame.Draft;
import dev.pjs.frame.LiveStream;
import dev.pjs.frame.Plan;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** The methods that both {@code PjsMapper} classes must have. */
interface Mapper extends ObjectBinding, JsonBinding {
    static Mapper of(Object pjsMapper) {
        return (Mapper) Proxy.newProxyInstance(
                Mapper.class.getClassLoader(), new Class<?>[] {Mapper.class}, (proxy, method, arguments) -> {
                    try {
                        Object result = pjsMapper
                                .getClass()
                                .getMethod(method.getName(), method.getParameterTypes())
                                .invoke(pjsMapper, arguments);
                        return method.getReturnType() == Mapper.class ? of(result) : result;
                    } catch (InvocationTargetException thrown) {
                        throw thrown.getCause();
                    }
                });
    }

    Mapper withExecutor(Executor executor);

    Mapper withContext(UnaryOperator<Runnable> wrapper);

    <S> Mapper withLateValue(Class<? super S> type, Function<S, ? extends CompletionStage<?>> start);

    <S> Mapper withLateItems(Class<? super S> type, Function<S, ? extends Flow.Publisher<?>> toPublisher);

    void writeTo(Object value, OutputStream out) throws IOException;

    Plan plan(Object value);

    LiveStream stream(Object value);

    Document gather(Object value) throws InterruptedException;

    Draft draft(Object value);
}
