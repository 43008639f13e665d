package dev.pjs.infrastructure.spring.mvc;

import dev.pjs.infrastructure.spring.answer.ControllerAnswers;
import dev.pjs.infrastructure.spring.json.ApplicationMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.GenericTypeResolver;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpEntity;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.converter.SmartHttpMessageConverter;
import org.springframework.http.server.ServerHttpRequest;
import org.springframework.http.server.ServerHttpResponse;
import org.springframework.http.server.ServletServerHttpRequest;
import org.springframework.http.server.ServletServerHttpResponse;
import org.springframework.util.StringUtils;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyAdvice;
import org.springframework.web.util.WebUtils;

/**
 * The last advice, which so sees the body as the application's advice left it. It takes a body that Jackson is about to write
 * if the request names PJS or the body has late values.
 */
record InterceptingAdvice(RequestMappingHandlerAdapter adapter, Supplier<ControllerAnswers> answers)
        implements ResponseBodyAdvice<Object> {

    @Override
    public boolean supports(MethodParameter returnType, Class<? extends HttpMessageConverter<?>> converterType) {
        return true;
    }

    @Override
    public @Nullable Object beforeBodyWrite(
            @Nullable Object body,
            MethodParameter returnType,
            MediaType mediaType,
            Class<? extends HttpMessageConverter<?>> converterType,
            ServerHttpRequest request,
            ServerHttpResponse response) {
        if (body == null
                || !(request instanceof ServletServerHttpRequest servletRequest)
                || !(response instanceof ServletServerHttpResponse servletResponse)) {
            return body;
        }
        Interception interception =
                WebUtils.getNativeResponse(servletResponse.getServletResponse(), Interception.class);
        HttpMessageConverter<?> converter = converterOf(converterType, body.getClass(), mediaType);
        ApplicationMapper mapper =
                converter == null ? null : answers.get().mappers().find(converter, body.getClass(), mediaType);
        if (interception == null || mapper == null) {
            return body;
        }
        if (ControllerAnswers.lacksVaryAccept(response.getHeaders().getVary())) {
            interception.addHeader(HttpHeaders.VARY, HttpHeaders.ACCEPT); // the list of an entity may be immutable
        }
        boolean named = PjsFilter.pjsRequestOf(servletRequest.getServletRequest()) != null
                && ControllerAnswers.allowsFrames(interception.getStatus());
        if (!named && !mapper.hasLateValues(mapper.valueOf(body))) {
            return body;
        }
        Object probe = interception.take(body, declaredType(returnType), mapper);
        if (!(converter instanceof SmartHttpMessageConverter<?> takesHints)) {
            return probe;
        }
        // Spring would ask the other advice for hints about the probe, and so lose a filter that depends on the body.
        guardAgainstDownload(request, response);
        write(
                takesHints,
                probe,
                mediaType,
                response,
                WriteHints.of(adapter, body, returnType, mediaType, converterType));
        return null;
    }

    /** Advice is told only the class of the converter. Spring takes the first that can write the body, and so does this. */
    private @Nullable HttpMessageConverter<?> converterOf(
            Class<?> converterType, Class<?> bodyType, MediaType mediaType) {
        for (HttpMessageConverter<?> converter : adapter.getMessageConverters()) {
            if (converter.getClass() == converterType
                    && answers.get().mappers().supports(converter)
                    && converter.canWrite(bodyType, mediaType)) {
                return converter;
            }
        }
        return null;
    }

    @SuppressWarnings("unchecked") // Jackson's converters write any object
    private static void write(
            SmartHttpMessageConverter<?> converter,
            Object probe,
            MediaType mediaType,
            ServerHttpResponse response,
            Map<String, Object> hints) {
        try {
            ((SmartHttpMessageConverter<Object>) converter)
                    .write(probe, ResolvableType.forClass(probe.getClass()), mediaType, response, hints);
        } catch (IOException failed) {
            throw new UncheckedIOException(failed);
        }
    }

    /** Keeps a browser from saving the answer to {@code /x.bat} as a program, as Spring does for a body that it writes. */
    private static void guardAgainstDownload(ServerHttpRequest request, ServerHttpResponse response) {
        String extension = StringUtils.getFilenameExtension(request.getURI().getPath());
        if (extension != null
                && !extension.equalsIgnoreCase("json")
                && response.getHeaders().getFirst(HttpHeaders.CONTENT_DISPOSITION) == null) {
            response.getHeaders().set(HttpHeaders.CONTENT_DISPOSITION, "inline;filename=f.txt");
        }
    }

    private static Type declaredType(MethodParameter returnType) {
        Type type = returnType.getGenericParameterType();
        if (HttpEntity.class.isAssignableFrom(returnType.getParameterType())) {
            type = ResolvableType.forType(type).getGeneric().getType();
        }
        return GenericTypeResolver.resolveType(type, returnType.getContainingClass());
    }
}
