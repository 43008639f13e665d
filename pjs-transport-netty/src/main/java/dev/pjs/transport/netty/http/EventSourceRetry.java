package dev.pjs.transport.netty.http;

import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import java.nio.charset.StandardCharsets;

/**
 * Words a temporary refusal so that an {@code EventSource} tries again. It closes for good on any status but 200, so it
 * gets an event stream that has no event: only the time to wait, and the problem document as a comment.
 */
public final class EventSourceRetry {
    private static final String EVENT_STREAM = "text/event-stream";

    private EventSourceRetry() {}

    /** Returns the response to send in place of this one, which is the same one unless it would stop an EventSource. */
    public static Response adapt(HttpRequest request, Response response) {
        if ((response.status() != 429 && response.status() != 503)
                || !isFromEventSource(request)
                || !(response.body() instanceof Response.Bytes problem)) {
            return response;
        }
        String seconds = response.headers().get("Retry-After", "");
        long millis = 1000 * (seconds.matches("[0-9]{1,9}") ? Long.parseLong(seconds) : 1);
        String comment = StandardCharsets.UTF_8
                .decode(problem.content())
                .toString()
                .strip()
                .replaceAll("[\r\n]", " ");
        return Response.text(200, EVENT_STREAM, "retry: " + millis + "\n: " + comment + "\n\n");
    }

    /** Browsers send {@code Cache-Control: no-cache} with each request of an EventSource, also before its first id. */
    private static boolean isFromEventSource(HttpRequest request) {
        HttpHeaders headers = request.headers();
        return request.method().equals(HttpMethod.GET)
                && headers.contains("Accept", EVENT_STREAM, true)
                && (headers.contains("Last-Event-ID") || headers.containsValue("Cache-Control", "no-cache", true));
    }
}
