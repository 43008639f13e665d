package dev.pjs.transport.netty.http;

import dev.pjs.application.request.Problem;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import java.util.List;
import java.util.regex.Pattern;

/** The rules of RFC 9112 for the head of an HTTP/1 request. A connection that breaks one cannot be read any further. */
public final class RequestSyntax {
    private static final Pattern HOST = Pattern.compile("(\\[[\\w:.%~-]+]|[\\w.~%!$&'()*+,;=-]*)(:[0-9]*)?");
    private static final Pattern ABSOLUTE_URL = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]*://");

    private RequestSyntax() {}

    /** Throws a {@link Problem} that names the rule that the request breaks. */
    public static void check(HttpRequest request) {
        if (request.decoderResult().isFailure()) {
            throw unreadable(request.decoderResult().cause());
        } else if (request.protocolVersion().majorVersion() != 1) {
            throw new Problem(505, "version_not_supported", "expected HTTP/1.0 or HTTP/1.1 in the request line");
        }
        checkTarget(request);
        checkHost(request);
        checkTransferCoding(request);
    }

    /** Whether the request is of HTTP/1.0. A higher minor version is treated as HTTP/1.1 (RFC 9110, section 2.5). */
    public static boolean isHttp10(HttpRequest request) {
        // Netty stands in for a request line that it cannot read with one of HTTP/1.0.
        return request.protocolVersion().equals(HttpVersion.HTTP_1_0)
                && request.decoderResult().isSuccess();
    }

    private static void checkTarget(HttpRequest request) {
        String target = request.uri();
        boolean valid = target.startsWith("/")
                || ABSOLUTE_URL.matcher(target).lookingAt()
                || request.method().equals(HttpMethod.CONNECT)
                || (target.equals("*") && request.method().equals(HttpMethod.OPTIONS));
        if (!valid) {
            throw Problem.badRequest("the request's target is neither a path nor an absolute URL");
        }
    }

    private static void checkHost(HttpRequest request) {
        List<String> hosts = request.headers().getAll("Host");
        if (hosts.size() > 1 || (hosts.isEmpty() && !isHttp10(request))) {
            throw Problem.badRequest("expected one Host header, found " + hosts.size());
        } else if (!hosts.isEmpty() && !HOST.matcher(hosts.get(0)).matches()) {
            throw Problem.badRequest("Host: expected a name or an address, and perhaps a port");
        }
    }

    private static void checkTransferCoding(HttpRequest request) {
        HttpHeaders headers = request.headers();
        if (!headers.contains("Transfer-Encoding")) {
            return;
        }
        List<String> codings = HeaderFields.items(headers, "Transfer-Encoding");
        if (isHttp10(request)
                || codings.isEmpty()
                || !codings.get(codings.size() - 1).equalsIgnoreCase("chunked")) {
            throw Problem.badRequest("Transfer-Encoding: expected HTTP/1.1, and chunked as the last coding");
        } else if (codings.size() > 1) {
            throw new Problem(501, "not_implemented", "Transfer-Encoding: only chunked is supported");
        }
    }

    private static Problem unreadable(Throwable cause) {
        if (cause instanceof TooLongHttpLineException) {
            return new Problem(
                    414, "uri_too_long", "the request line is longer than " + RequestTarget.MAX_LINE_BYTES + " bytes");
        } else if (cause instanceof TooLongHttpHeaderException) {
            return new Problem(
                    431,
                    "headers_too_large",
                    "the headers are longer than " + RequestTarget.MAX_HEADER_BYTES + " bytes");
        }
        return Problem.badRequest("the request is not valid HTTP");
    }
}
