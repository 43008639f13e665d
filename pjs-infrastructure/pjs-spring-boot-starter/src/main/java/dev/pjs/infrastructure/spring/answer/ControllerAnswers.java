package dev.pjs.infrastructure.spring.answer;

import dev.pjs.application.answer.Answer;
import dev.pjs.application.answer.AnswerRequest;
import dev.pjs.application.answer.Answers;
import dev.pjs.application.answer.Content;
import dev.pjs.application.record.RecordSource;
import dev.pjs.application.request.Problem;
import dev.pjs.document.Document;
import dev.pjs.document.Limits;
import dev.pjs.frame.Draft;
import dev.pjs.infrastructure.spring.json.ApplicationMappers;
import dev.pjs.topic.Topic;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.http.HttpHeaders;

/** Gives the values of controllers to {@link Answers}, and fits its answers to responses that Spring has begun. */
public record ControllerAnswers(Answers answers, ApplicationMappers mappers, Limits limits) {

    /**
     * What Spring has decided about a response.
     *
     * @param cacheControl empty if it has no such header
     * @param returnType null if the value is not that of a method
     */
    public record Response(
            int status, String cacheControl, @Nullable MethodParameter returnType) {}

    /** Whether a class is one of those of PJS that a controller may return, and that Jackson has no JSON for. */
    public static boolean isOwnType(Class<?> type) {
        return type == Topic.class
                || type == Document.class
                || type == Draft.class
                || RecordSource.class.isAssignableFrom(type);
    }

    /** Errors and redirects are sent as the application writes them, even to a client that names PJS. */
    public static boolean allowsFrames(int status) {
        return status < 300;
    }

    /** Whether {@code Vary} lacks {@code Accept}, on which the answer now depends. */
    public static boolean lacksVaryAccept(Collection<String> vary) {
        return tokens(vary).noneMatch(name -> name.equalsIgnoreCase(HttpHeaders.ACCEPT) || name.equals("*"));
    }

    /**
     * The answer for a draft or a value of one of the own types. It may compute, so do not call this on an event loop.
     *
     * @param request null for a request that does not name PJS
     * @param plain what is answered then
     */
    public CompletableFuture<Answer> answer(
            Object value, @Nullable PjsRequest request, AnswerRequest plain, String principal, Response response) {
        if (value instanceof RecordSource records) {
            mappers.primaryBinding().ifPresent(records::defaultBinding);
        }
        Content content = Content.of(value);
        if (!List.of(204, 205, 304).contains(response.status)) {
            content = content.status(response.status);
        }
        MethodParameter returnType = response.returnType;
        Method method = returnType == null ? null : returnType.getMethod();
        if (returnType != null && method != null) {
            content = content.rules(ControllerRules.of(method, returnType.getContainingClass()));
        }
        if (!response.cacheControl.isEmpty()) {
            content = content.header(HttpHeaders.CACHE_CONTROL, response.cacheControl);
        }
        AnswerRequest asked =
                request != null && allowsFrames(response.status) ? request.toAnswerRequest(principal) : plain;
        return answers.answerWith(asked, content, null);
    }

    /** A request without options. Only records have a choice of formats: Spring has negotiated the type of the rest. */
    public static AnswerRequest plainRequest(String method, String path, List<String> accept, Object value) {
        return AnswerRequest.of(
                method, path, null, value instanceof RecordSource ? Map.of(HttpHeaders.ACCEPT, accept) : Map.of());
    }

    /** What a late value threw before any byte was sent, which is for the application's exception handlers. */
    public static Optional<Throwable> failureOf(Answer answer) {
        return answer.problem().filter(problem -> problem.status() == 500).map(Problem::getCause);
    }

    /**
     * The headers to set, each in place of what the response has.
     *
     * @param vary what the response has already
     * @param jsonType the type that Spring negotiated for JSON, or null
     */
    public static Map<String, List<String>> headersOf(
            Answer answer, Response response, Collection<String> vary, @Nullable String jsonType) {
        Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        headers.putAll(answer.headers());

        List<String> names = new ArrayList<>(vary);
        List<String> present =
                tokens(vary).map(name -> name.toLowerCase(Locale.ROOT)).toList();
        tokens(headers.getOrDefault(HttpHeaders.VARY, List.of()))
                .filter(name -> !present.contains(name.toLowerCase(Locale.ROOT)))
                .forEach(names::add);
        if (!names.isEmpty()) {
            headers.put(HttpHeaders.VARY, List.of(String.join(", ", names)));
        }

        boolean streams = answer.length().isEmpty();
        if (answer.problem().isPresent()) {
            headers.put(HttpHeaders.CACHE_CONTROL, List.of("no-store"));
        } else if (streams && response.cacheControl.isEmpty()) {
            // Spring Security leaves out its no-store when a response has this header, which a stream needs.
            headers.put(HttpHeaders.CACHE_CONTROL, List.of("no-store, no-transform"));
        } else if (!streams && jsonType != null && answer.status() != 204) {
            headers.put(HttpHeaders.CONTENT_TYPE, List.of(jsonType));
        }
        return headers;
    }

    private static Stream<String> tokens(Collection<String> lines) {
        return lines.stream().flatMap(line -> Stream.of(line.split(",", -1))).map(String::strip);
    }
}
