package dev.pjs.infrastructure.spring.mvc;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.core.MethodParameter;
import org.springframework.http.MediaType;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.web.method.ControllerAdviceBean;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyAdvice;

/** The hints by which advice gives a body its view and filters, since Spring 7. Spring 6 never gets here. */
final class WriteHints {
    private WriteHints() {}

    /** Asks each advice, as Spring does. The adapter has no getter for them; without the field, the request fails. */
    @SuppressWarnings("unchecked") // Spring makes the same cast
    static Map<String, Object> of(
            RequestMappingHandlerAdapter adapter,
            Object body,
            MethodParameter returnType,
            MediaType mediaType,
            Class<? extends HttpMessageConverter<?>> converterType) {
        Object all = new DirectFieldAccessor(adapter).getPropertyValue("requestResponseBodyAdvice");
        Map<String, Object> hints = new HashMap<>();
        for (Object entry : (List<?>) Objects.requireNonNull(all)) {
            Object candidate = entry;
            if (entry instanceof ControllerAdviceBean bean) {
                candidate = bean.isApplicableToBeanType(returnType.getContainingClass()) ? bean.resolveBean() : null;
            }
            if (candidate instanceof ResponseBodyAdvice<?> advice && advice.supports(returnType, converterType)) {
                Map<String, Object> own = ((ResponseBodyAdvice<Object>) advice)
                        .determineWriteHints(body, returnType, mediaType, converterType);
                hints.putAll(own == null ? Map.of() : own);
            }
        }
        return hints;
    }
}
