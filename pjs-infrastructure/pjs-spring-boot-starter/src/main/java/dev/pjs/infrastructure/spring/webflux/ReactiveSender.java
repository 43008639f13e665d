package dev.pjs.infrastructure.spring.webflux;

import dev.pjs.application.answer.Answer;
import dev.pjs.infrastructure.spring.answer.ControllerAnswers;
import dev.pjs.infrastructure.spring.answer.PjsRequest;
import dev.pjs.infrastructure.spring.webflux.PjsWebFilter.Caller;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import reactor.adapter.JdkFlowAdapter;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.util.context.ContextView;

/**
 * Sends one value.
 *
 * @param declared the type that the controller's method returns
 */
record ReactiveSender(
        ControllerAnswers answers, ServerHttpRequest request, ServerHttpResponse response, ResolvableType declared) {

    /** Whether the request names PJS, and the response is one that can have frames. */
    boolean isNamed(ContextView context) {
        return context.hasKey(Caller.class) && ControllerAnswers.allowsFrames(status());
    }

    /** Sends a value of one of the types of PJS. {@code jsonType} is what Spring negotiated, if it was an object. */
    Mono<Void> send(Object value, @Nullable MediaType jsonType) {
        var decided = new ControllerAnswers.Response(
                status(),
                String.join(", ", response.getHeaders().getValuesAsList(HttpHeaders.CACHE_CONTROL)),
                declared.getSource() instanceof MethodParameter returnType ? returnType : null);
        return Mono.deferContextual(context -> {
            Caller caller = context.<Caller>getOrEmpty(Caller.class).orElse(null);
            PjsRequest asked = caller == null ? null : caller.request();
            return (caller == null ? Mono.just("") : caller.principal())
                    .flatMap(principal -> Mono.fromFuture(() -> answer(value, asked, principal, decided))
                            .subscribeOn(Schedulers.boundedElastic()))
                    .doOnDiscard(Answer.class, Answer::close)
                    .flatMap(answer ->
                            Mono.using(() -> answer, any -> write(answer, asked, decided, jsonType), Answer::close));
        });
    }

    private CompletableFuture<Answer> answer(
            Object value, @Nullable PjsRequest asked, String principal, ControllerAnswers.Response decided) {
        var plain = ControllerAnswers.plainRequest(
                request.getMethod().name(),
                request.getURI().getRawPath(),
                request.getHeaders().getValuesAsList(HttpHeaders.ACCEPT),
                value);
        return answers.answer(value, asked, plain, principal, decided);
    }

    /** It flushes each piece itself: an encoder does that only for the media types that it knows to be streams. */
    private Mono<Void> write(
            Answer answer,
            @Nullable PjsRequest asked,
            ControllerAnswers.Response decided,
            @Nullable MediaType jsonType) {
        Throwable failure = ControllerAnswers.failureOf(answer).orElse(null);
        if (failure != null) {
            return Mono.error(failure);
        }
        HttpHeaders headers = response.getHeaders();
        response.setRawStatusCode(answer.status());
        ControllerAnswers.headersOf(answer, decided, headers.getVary(), jsonType == null ? null : jsonType.toString())
                .forEach((name, lines) -> headers.set(name, String.join(", ", lines)));
        if (asked != null && asked.isVersioned()) {
            headers.setETag(null);
        }
        answer.length().ifPresent(headers::setContentLength);
        var pieces = JdkFlowAdapter.flowPublisherToFlux(answer.publisher()).map(response.bufferFactory()::wrap);
        return answer.length().isPresent()
                ? response.writeWith(pieces)
                : response.writeAndFlushWith(pieces.map(Mono::just));
    }

    private int status() {
        return Objects.requireNonNullElse(response.getStatusCode(), HttpStatus.OK)
                .value();
    }
}
