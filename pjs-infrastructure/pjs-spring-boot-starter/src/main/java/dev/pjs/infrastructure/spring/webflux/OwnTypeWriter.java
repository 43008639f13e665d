package dev.pjs.infrastructure.spring.webflux;

import dev.pjs.infrastructure.spring.answer.ControllerAnswers;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.ResolvableType;
import org.springframework.http.MediaType;
import org.springframework.http.ReactiveHttpOutputMessage;
import org.springframework.http.codec.HttpMessageWriter;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Writes topics, records, documents and drafts, and nothing else. They negotiate their own media types. */
record OwnTypeWriter(Supplier<ControllerAnswers> answers) implements HttpMessageWriter<Object> {

    @Override
    public List<MediaType> getWritableMediaTypes() {
        return List.of(MediaType.ALL);
    }

    @Override
    public boolean canWrite(ResolvableType type, @Nullable MediaType mediaType) {
        return ControllerAnswers.isOwnType(type.toClass());
    }

    @Override
    public Mono<Void> write(
            Publisher<?> body,
            ResolvableType declared,
            ResolvableType type,
            @Nullable MediaType mediaType,
            ServerHttpRequest request,
            ServerHttpResponse response,
            Map<String, Object> hints) {
        return Flux.from(body)
                .singleOrEmpty()
                .flatMap(value -> new ReactiveSender(answers.get(), request, response, declared).send(value, null));
    }

    @Override
    public Mono<Void> write(
            Publisher<?> body,
            ResolvableType type,
            @Nullable MediaType mediaType,
            ReactiveHttpOutputMessage message,
            Map<String, Object> hints) {
        return Mono.error(new IllegalStateException("a " + type + " can be written only as the answer to a request"));
    }
}
