package dev.pjs.infrastructure.spring.webflux;

import dev.pjs.infrastructure.spring.answer.ControllerAnswers;
import java.util.ArrayList;
import java.util.function.Supplier;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.http.codec.EncoderHttpMessageWriter;
import org.springframework.http.codec.HttpMessageEncoder;
import org.springframework.http.codec.HttpMessageWriter;
import org.springframework.web.reactive.result.method.annotation.AbstractMessageWriterResultHandler;

/** Adds PJS to the handlers of controllers' results. The codecs that clients and functional endpoints use stay as they were. */
public final class WebFluxInstaller implements BeanPostProcessor {
    private final Supplier<ControllerAnswers> answers;

    /** The supplier is not called before the first request. */
    public WebFluxInstaller(Supplier<ControllerAnswers> answers) {
        this.answers = answers;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean instanceof AbstractMessageWriterResultHandler handler
                && handler.getMessageWriters() instanceof ArrayList<HttpMessageWriter<?>> writers
                && writers.stream().noneMatch(OwnTypeWriter.class::isInstance)) {
            writers.replaceAll(this::intercepting);
            writers.add(0, new OwnTypeWriter(answers));
        }
        return bean;
    }

    @SuppressWarnings("unchecked") // it is given what the writer that it replaces would have been given
    private HttpMessageWriter<?> intercepting(HttpMessageWriter<?> writer) {
        return writer.getClass() == EncoderHttpMessageWriter.class
                        && ((EncoderHttpMessageWriter<?>) writer).getEncoder() instanceof HttpMessageEncoder<?> encoder
                ? new InterceptingWriter((HttpMessageEncoder<Object>) encoder, answers)
                : writer;
    }
}
