package dev.pjs.application.binding;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;

/**
 * Reactor's {@code Mono} and the publishers of Reactive Streams, such as {@code Flux}, where the program has them. Jackson
 * would write them as beans, without their content. They are found by name, so that PJS depends on neither library.
 */
final class ReactiveStreams {
    private ReactiveStreams() {}

    static List<LateType> lateTypes() {
        List<LateType> types = new ArrayList<>();
        try {
            Class<?> publisher = Class.forName("org.reactivestreams.Publisher");
            MethodHandle toFlow = MethodHandles.publicLookup()
                    .findStatic(
                            Class.forName("org.reactivestreams.FlowAdapters"),
                            "toFlowPublisher",
                            MethodType.methodType(Flow.Publisher.class, publisher));
            types.add(new LateType.Items(publisher, source -> (Flow.Publisher<?>) invoke(toFlow, source)));

            Class<?> mono = Class.forName("reactor.core.publisher.Mono", false, ReactiveStreams.class.getClassLoader());
            MethodHandle toFuture = MethodHandles.publicLookup()
                    .findVirtual(mono, "toFuture", MethodType.methodType(CompletableFuture.class));
            types.add(0, new LateType.Value(mono, source -> (CompletionStage<?>) invoke(toFuture, source)));
        } catch (ReflectiveOperationException absent) {
            // The program does not use the library, so it has no such values.
        }
        return types;
    }

    private static Object invoke(MethodHandle method, Object argument) {
        try {
            return method.invoke(argument);
        } catch (Throwable thrown) {
            throw new CompletionException(thrown);
        }
    }
}
