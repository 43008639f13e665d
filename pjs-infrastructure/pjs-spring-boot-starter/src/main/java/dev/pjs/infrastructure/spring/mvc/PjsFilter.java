package dev.pjs.infrastructure.spring.mvc;

import dev.pjs.infrastructure.spring.answer.PjsRequest;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.web.filter.OncePerRequestFilter;
import org.springframework.web.util.WebUtils;

/** Notes a request that names PJS, and shows it to Spring as one for JSON. Other requests pass as they are. */
public final class PjsFilter extends OncePerRequestFilter {
    private static final String REQUEST = PjsRequest.class.getName();
    private static final String STREAMED = PjsFilter.class.getName() + ".streamed";
    private static final String FAILURE = PjsFilter.class.getName() + ".failure";

    /** Null unless the request names PJS. */
    static @Nullable PjsRequest pjsRequestOf(HttpServletRequest request) {
        return (PjsRequest) request.getAttribute(REQUEST);
    }

    /** Notes that the response is a stream, into which the server must not write an error page. */
    static void markStreamed(HttpServletRequest request) {
        request.setAttribute(STREAMED, true);
    }

    /**
     * Has the server abort a response that failed midway. The failure is thrown from here, since an exception handler would
     * end the response as if it were whole.
     */
    static void abort(HttpServletRequest request, IOException failure) {
        request.setAttribute(FAILURE, failure);
    }

    static List<String> header(HttpServletRequest request, String name) {
        Enumeration<String> lines = request.getHeaders(name);
        return lines == null ? List.of() : Collections.list(lines);
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        if (request.getAttribute(STREAMED) != null && response.isCommitted()) {
            return;
        }
        PjsRequest asked = pjsRequestOf(request);
        if (asked == null) {
            asked = PjsRequest.of(
                    request.getMethod(),
                    request.getRequestURI(),
                    request.getQueryString(),
                    header(request, HttpHeaders.ACCEPT),
                    () -> headers(request));
        }
        if (asked == null || WebUtils.getNativeRequest(request, JsonRequest.class) != null) {
            chain.doFilter(request, response);
        } else {
            request.setAttribute(REQUEST, asked);
            chain.doFilter(new JsonRequest(request, asked), response);
        }
        if (request.getAttribute(FAILURE) instanceof IOException failure) {
            request.removeAttribute(FAILURE);
            throw failure;
        }
    }

    @Override
    protected boolean shouldNotFilterAsyncDispatch() {
        return false;
    }

    @Override
    protected boolean shouldNotFilterErrorDispatch() {
        return false;
    }

    private static Map<String, List<String>> headers(HttpServletRequest request) {
        Map<String, List<String>> headers = new HashMap<>();
        for (String name : Collections.list(request.getHeaderNames())) {
            headers.put(name.toLowerCase(Locale.ROOT), header(request, name));
        }
        return headers;
    }
}
