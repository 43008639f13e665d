package dev.pjs.infrastructure.spring.mvc;

import dev.pjs.infrastructure.spring.answer.ControllerAnswers;
import dev.pjs.infrastructure.spring.answer.PjsRequest;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.http.HttpEntity;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ResponseBody;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.context.request.ServletWebRequest;
import org.springframework.web.method.support.HandlerMethodReturnValueHandler;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.servlet.mvc.method.annotation.AbstractMessageConverterMethodProcessor;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/** Lets the handler that Spring would have chosen handle a response body, and then sends the body if PJS has taken it. */
record AnsweringHandler(RequestMappingHandlerAdapter adapter, Supplier<ControllerAnswers> answers)
        implements HandlerMethodReturnValueHandler {

    /** Spring's other handlers are for futures, which come here again with their results, and for streams of their own. */
    @Override
    public boolean supportsReturnType(MethodParameter returnType) {
        boolean isBody = HttpEntity.class.isAssignableFrom(returnType.getParameterType())
                || AnnotatedElementUtils.hasAnnotation(returnType.getContainingClass(), ResponseBody.class)
                || returnType.hasMethodAnnotation(ResponseBody.class);
        HandlerMethodReturnValueHandler usual = isBody ? usualHandler(returnType) : null;
        return usual != null
                && (usual instanceof AbstractMessageConverterMethodProcessor
                        || usual.getClass().getSimpleName().equals("ResponseEntityReturnValueHandler") // since Spring 7
                        || !usual.getClass().getName().startsWith("org.springframework."));
    }

    @Override
    public void handleReturnValue(
            @Nullable Object returned, MethodParameter returnType, ModelAndViewContainer view, NativeWebRequest web)
            throws Exception {
        HttpServletRequest request = Objects.requireNonNull(web.getNativeRequest(HttpServletRequest.class));
        HttpServletResponse response = Objects.requireNonNull(web.getNativeResponse(HttpServletResponse.class));
        PjsRequest asked = PjsFilter.pjsRequestOf(request);
        Interception interception = new Interception(response, asked != null && asked.isVersioned());

        Object body = returned instanceof HttpEntity<?> entity ? entity.getBody() : returned;
        if (body != null && ControllerAnswers.isOwnType(body.getClass())) {
            view.setRequestHandled(true);
            if (returned instanceof HttpEntity<?> entity) {
                entity.getHeaders().forEach((name, lines) -> lines.forEach(line -> interception.addHeader(name, line)));
            }
            if (returned instanceof ResponseEntity<?> entity) {
                response.setStatus(entity.getStatusCode().value());
            }
            new ServletSender(answers.get(), request, response, returnType).send(body);
            return;
        }

        Objects.requireNonNull(usualHandler(returnType))
                .handleReturnValue(returned, returnType, view, new ServletWebRequest(request, interception));
        Object taken = interception.value();
        if (taken != null) {
            new ServletSender(answers.get(), request, response, returnType).send(taken, interception.writer());
        }
    }

    /** The list is read each time, since the application may change it after PJS has. */
    private @Nullable HandlerMethodReturnValueHandler usualHandler(MethodParameter returnType) {
        List<HandlerMethodReturnValueHandler> handlers = Objects.requireNonNull(adapter.getReturnValueHandlers());
        for (HandlerMethodReturnValueHandler handler : handlers) {
            if (!(handler instanceof AnsweringHandler) && handler.supportsReturnType(returnType)) {
                return handler;
            }
        }
        return null;
    }
}
