package dev.pjs.transport.netty.proxy;

import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.transport.netty.http.HeaderFields;
import dev.pjs.transport.netty.http.HopByHopHeaders;
import dev.pjs.transport.netty.http.RequestTarget;
import io.netty.handler.codec.http.DefaultHttpRequest;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The head of a client's request as the upstream gets it. */
record ForwardedRequest(HttpRequest head) {
    private static final String VIA_NAME = "pjs";
    private static final int MAX_HOPS = 8;
    private static final Set<String> IDEMPOTENT = Set.of("GET", "HEAD", "OPTIONS", "TRACE", "PUT", "DELETE");
    private static final Set<String> METHODS_WITH_BODY = Set.of("POST", "PUT", "PATCH");

    /** Throws a {@link Problem} if the request cannot be passed on. */
    static ForwardedRequest of(HttpRequest request, RequestTarget target, Upstream upstream) {
        if (request.method().equals(HttpMethod.CONNECT) || !HopByHopHeaders.hasSupportedTransferCoding(request.headers())) {
            throw new Problem(501, "not_implemented", "neither CONNECT nor a transfer coding but chunked is passed on");
        } else if (HeaderFields.items(request.headers(), "Via").stream()
                        .filter(hop -> hop.endsWith(' ' + VIA_NAME))
                        .count()
                >= MAX_HOPS) {
            throw new Problem(502, "upstream_loop", "the upstream leads back to this server (upstream.url)");
        }
        // This server has answered an Expect itself. A CGI program would take Proxy for its own proxy.
        HttpHeaders headers = HopByHopHeaders.strip(request.headers()).remove("Expect").remove("Proxy");
        headers.set("Host", upstream.authority());
        HttpRequest head =
                new DefaultHttpRequest(HttpVersion.HTTP_1_1, request.method(), upstream.requestTarget(target), headers);
        // From how the request was read, whatever its Connection field names.
        if (HttpUtil.isTransferEncodingChunked(request)) {
            HttpUtil.setTransferEncodingChunked(head, true);
        } else if (HttpUtil.isContentLengthSet(request)) {
            HttpUtil.setContentLength(head, HttpUtil.getContentLength(request));
        }
        return new ForwardedRequest(head);
    }

    /**
     * Says who asked, and how. What a client says of that itself is kept only behind a trusted proxy.
     *
     * @param version of the client's HTTP, as in {@code 1.1}
     */
    void addForwardingHeaders(String peer, String version, String host, Settings settings) {
        HttpHeaders headers = head.headers();
        if (!settings.get(Setting.TRUST_FORWARDED_FOR)) {
            // Some servers read an underscore as a hyphen.
            List.copyOf(headers.names()).stream()
                    .filter(name -> name.toLowerCase(Locale.ROOT)
                            .replace('_', '-')
                            .matches("forwarded|x-forwarded-.*|x-real-ip"))
                    .forEach(headers::remove);
        }
        String scheme = settings.get(Setting.TLS_KEY).isEmpty() ? "http" : "https";
        String node = peer.contains(":") ? "\"[" + peer + "]\"" : peer;
        String quotedHost = host.isEmpty() ? "" : ";host=\"" + host.replaceAll("[\"\\\\]", "\\\\$0") + '"';
        append("Via", version + ' ' + VIA_NAME);
        append("Forwarded", "for=" + node + quotedHost + ";proto=" + scheme);
        append("X-Forwarded-For", peer);
        headers.set("X-Forwarded-Proto", headers.get("X-Forwarded-Proto", scheme));
        if (!host.isEmpty()) {
            headers.set("X-Forwarded-Host", headers.get("X-Forwarded-Host", host));
        }
    }

    /** Asks for a WebSocket, which is otherwise a matter of one connection. */
    void upgrade() {
        head.headers().set("Connection", "Upgrade").set("Upgrade", "websocket");
    }

    boolean isUpgrade() {
        return head.headers().contains("Upgrade");
    }

    boolean hasBody() {
        return HeaderFields.hasBody(head);
    }

    /** Whether it does no harm, and is possible, to send it again. */
    boolean isRetryable() {
        return IDEMPOTENT.contains(head.method().name()) && !hasBody();
    }

    /**
     * Whether the connection may carry another user's request afterwards. A faulty upstream may answer HEAD with a body, or take
     * a body that it does not expect for a second request. NTLM and Negotiate log the connection in.
     */
    boolean allowsConnectionReuse() {
        return !head.method().equals(HttpMethod.HEAD)
                && !isUpgrade()
                && (!hasBody() || METHODS_WITH_BODY.contains(head.method().name()))
                && head.headers().getAll("Authorization").stream()
                        .noneMatch(value -> value.matches("(?i)(NTLM|Negotiate) .*"));
    }

    private void append(String name, String item) {
        List<String> earlier = head.headers().getAll(name);
        head.headers().set(name, earlier.isEmpty() ? item : String.join(", ", earlier) + ", " + item);
    }
}
