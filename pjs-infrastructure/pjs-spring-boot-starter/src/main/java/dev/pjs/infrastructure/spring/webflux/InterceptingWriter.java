package dev.pjs.infrastructure.spring.webflux;

import dev.pjs.frame.Draft;
import dev.pjs.infrastructure.spring.answer.ControllerAnswers;
import dev.pjs.infrastructure.spring.answer.ThreadLocals;
import dev.pjs.infrastructure.spring.json.ApplicationMapper;
import dev.pjs.infrastructure.spring.json.BodyWriter;
import dev.pjs.infrastructure.spring.json.LateContext;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.ResolvableType;
import org.springframework.core.codec.EncodingException;
import org.springframework.core.codec.Hints;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.codec.EncoderHttpMessageWriter;
import org.springframework.http.codec.HttpMessageEncoder;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import reactor.adapter.JdkFlowAdapter;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.util.context.ContextView;

/** Spring's writer for a Jackson encoder, except that PJS sends a body if the request names it or the body has late values. */
final class InterceptingWriter extends EncoderHttpMessageWriter<Object> {
    private final HttpMessageEncoder<Object> encoder;
    private final Supplier<ControllerAnswers> answers;

    InterceptingWriter(HttpMessageEncoder<Object> encoder, Supplier<ControllerAnswers> answers) {
        super(encoder);
        this.encoder = encoder;
        this.answers = answers;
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
        Function<Publisher<?>, Mono<Void>> usual =
                values -> super.write(values, declared, type, mediaType, request, response, hints);
        ApplicationMapper mapper = mediaType == null || isStreaming(mediaType)
                ? null
                : answers.get().mappers().find(encoder, type.toClass(), mediaType);
        if (mediaType == null || mapper == null) {
            return usual.apply(body);
        }
        if (ControllerAnswers.lacksVaryAccept(response.getHeaders().getVary())) {
            response.getHeaders().add(HttpHeaders.VARY, HttpHeaders.ACCEPT);
        }
        Supplier<Map<String, Object>> allHints =
                () -> Hints.merge(hints, getWriteHints(declared, type, mediaType, request, response));
        ReactiveSender sender = new ReactiveSender(answers.get(), request, response, declared);
        return Mono.deferContextual(context -> {
            Write write = new Write(sender, encoder, mapper, type, mediaType, allHints, usual, context);
            return body instanceof Mono<?> one ? write.one(one) : write.many(Flux.from(body));
        });
    }

    private boolean isStreaming(MediaType mediaType) {
        return encoder.getStreamingMediaTypes().stream().anyMatch(mediaType::isCompatibleWith);
    }

    /**
     * The writing of one body.
     *
     * @param usual writes it as Spring does
     */
    private record Write(
            ReactiveSender sender,
            HttpMessageEncoder<Object> encoder,
            ApplicationMapper mapper,
            ResolvableType type,
            MediaType mediaType,
            Supplier<Map<String, Object>> hints,
            Function<Publisher<?>, Mono<Void>> usual,
            ContextView context) {

        Mono<Void> one(Mono<?> body) {
            return body.singleOptional()
                    .flatMap(maybe -> maybe.isPresent() ? value(maybe.get()) : usual.apply(Mono.empty()));
        }

        /** The status waits for the first element, so that an early failure still reaches the exception handlers. */
        Mono<Void> many(Flux<?> body) {
            return body.switchOnFirst((signal, all) -> {
                        Object first = signal.get();
                        if (first == null) {
                            return signal.isOnComplete() && sender.isNamed(context)
                                    ? sender.send(Draft.of("[]"), mediaType)
                                    : usual.apply(all);
                        }
                        // Elements that are wrapped, each with a view of its own, are left to Spring.
                        boolean takes = mapper.valueOf(first).getClass() == first.getClass()
                                && (sender.isNamed(context) || mapper.hasLateValues(first));
                        return takes ? sender.send(draftOfAll(all, first), mediaType) : usual.apply(all);
                    })
                    .then();
        }

        private Mono<Void> value(Object body) {
            if (ControllerAnswers.isOwnType(body.getClass())) {
                return sender.send(body, null);
            }
            boolean named = sender.isNamed(context);
            if (named || mapper.hasLateValues(mapper.valueOf(body))) {
                Draft draft = draft(mapper.valueOf(body), writerOf(body, type.getType()), lateContext());
                if (named || draft.whole().isEmpty()) {
                    return sender.send(draft, mediaType);
                }
            }
            return usual.apply(Mono.just(body));
        }

        /** Each element is written as a root, as Spring writes it, so that it has its type id. */
        private Draft draftOfAll(Flux<?> all, Object first) {
            BodyWriter elements = writerOf(first, type.getType());
            LateContext late = lateContext();
            return draft(all.map(element -> draft(element, elements, late)), writerOf(all, Object.class), late);
        }

        private BodyWriter writerOf(Object body, Type declared) {
            AtomicReference<BodyWriter> writer = new AtomicReference<>();
            Object probe = mapper.probe(body, declared, writer::set);
            ResolvableType probeType = ResolvableType.forClass(probe.getClass());
            encoder.encodeValue(probe, DefaultDataBufferFactory.sharedInstance, probeType, mediaType, hints.get());
            return Objects.requireNonNull(writer.get(), "the encoder did not serialize the body that it was given");
        }

        private Draft draft(Object value, BodyWriter writer, LateContext late) {
            try {
                return writer.draft(value, late, sender.answers().limits());
            } catch (IllegalArgumentException unwritable) {
                throw new EncodingException("JSON encoding error: " + unwritable.getMessage(), unwritable);
            }
        }

        private LateContext lateContext() {
            return new LateContext(
                    ThreadLocals.capture(context),
                    Map.of(
                            Mono.class,
                            mono -> ((Mono<?>) mono).contextWrite(context).toFuture()),
                    Map.of(
                            Publisher.class,
                            items -> JdkFlowAdapter.publisherToFlowPublisher(
                                    Flux.from((Publisher<?>) items).contextWrite(context))));
        }
    }
}
