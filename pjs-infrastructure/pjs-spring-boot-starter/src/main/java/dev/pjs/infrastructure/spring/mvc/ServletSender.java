package dev.pjs.infrastructure.spring.mvc;

import dev.pjs.application.answer.Answer;
import dev.pjs.application.request.Problem;
import dev.pjs.frame.Draft;
import dev.pjs.infrastructure.spring.answer.ControllerAnswers;
import dev.pjs.infrastructure.spring.answer.PjsRequest;
import dev.pjs.infrastructure.spring.answer.ThreadLocals;
import dev.pjs.infrastructure.spring.json.BodyWriter;
import dev.pjs.infrastructure.spring.json.LateContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.security.Principal;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.MethodParameter;
import org.springframework.http.HttpHeaders;
import org.springframework.http.converter.HttpMessageNotWritableException;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.filter.ShallowEtagHeaderFilter;

/**
 * Sends one value. A load is written on the request's thread, so that request-scoped beans, an open entity manager and the
 * application's filters last as long as its late values. A watch gives the thread back.
 */
record ServletSender(
        ControllerAnswers answers,
        HttpServletRequest request,
        HttpServletResponse response,
        MethodParameter returnType) {
    private static final Logger LOG = LoggerFactory.getLogger(ServletSender.class);

    /** Sends an object, for which Spring has negotiated a type of JSON. */
    void send(Object value, BodyWriter writer) throws Exception {
        ThreadLocals threadLocals = ThreadLocals.capture()
                .withSecurity()
                .<RequestAttributes>with(
                        RequestContextHolder::getRequestAttributes,
                        RequestContextHolder::setRequestAttributes,
                        RequestContextHolder.getRequestAttributes());
        Draft draft;
        try {
            draft = writer.draft(value, new LateContext(threadLocals), answers.limits());
        } catch (IllegalArgumentException unwritable) {
            throw new HttpMessageNotWritableException("Could not write JSON: " + unwritable.getMessage(), unwritable);
        }
        if (draft.whole().isPresent() && !isNamed()) {
            // Its members of late types were null, or hidden by a view.
            response.getOutputStream().write(writer.unchanged(value));
            response.flushBuffer();
        } else {
            answer(draft, response.getContentType());
        }
    }

    /** Sends a value of one of the types of PJS. */
    void send(Object value) throws Exception {
        answer(value, null);
    }

    private boolean isNamed() {
        return PjsFilter.pjsRequestOf(request) != null && ControllerAnswers.allowsFrames(response.getStatus());
    }

    private void answer(Object value, @Nullable String jsonType) throws Exception {
        PjsRequest asked = PjsFilter.pjsRequestOf(request);
        Principal principal = asked == null ? null : request.getUserPrincipal();
        var decided = new ControllerAnswers.Response(
                response.getStatus(), String.join(", ", response.getHeaders(HttpHeaders.CACHE_CONTROL)), returnType);
        CompletableFuture<Answer> pending = answers.answer(
                value,
                asked,
                ControllerAnswers.plainRequest(
                        request.getMethod(),
                        request.getRequestURI(),
                        PjsFilter.header(request, HttpHeaders.ACCEPT),
                        value),
                principal == null ? "" : Objects.requireNonNullElse(principal.getName(), ""),
                decided);
        try (Answer answer = pending.get()) {
            Throwable failure = ControllerAnswers.failureOf(answer).orElse(null);
            if (failure != null) {
                if (!decided.cacheControl().isEmpty()) {
                    response.setHeader(HttpHeaders.CACHE_CONTROL, "no-store");
                }
                throw failure instanceof Exception exception ? exception : new ServletException(failure);
            }
            response.setStatus(answer.status());
            ControllerAnswers.headersOf(answer, decided, response.getHeaders(HttpHeaders.VARY), jsonType)
                    .forEach((name, lines) -> response.setHeader(name, String.join(", ", lines)));
            write(answer, asked != null && asked.watches());
        } finally {
            pending.cancel(true);
        }
    }

    /** It writes to the servlet's own stream: since Spring 7.0.6, that of {@code ServerHttpResponse} ignores a flush. */
    private void write(Answer answer, boolean watches) {
        if (answer.length().isPresent()) {
            response.setContentLengthLong(answer.length().getAsLong());
        } else {
            PjsFilter.markStreamed(request);
            ShallowEtagHeaderFilter.disableContentCaching(request);
        }
        try {
            if (watches && answer.length().isEmpty() && request.isAsyncSupported()) {
                WatchWriter.start(answer, request, response);
            } else {
                answer.writeTo(response.getOutputStream());
            }
        } catch (IOException failed) {
            if (failed.getCause() instanceof Problem || Thread.currentThread().isInterrupted()) {
                PjsFilter.abort(request, failed);
            } else {
                LOG.debug("The client has gone", failed);
            }
        }
    }
}
