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

/** The request line and headers that are sent to the upstream. */
record ForwardedRequest(HttpRequest head) {
    private static final String VIA_NAME = "pjs";
    private static final int MAX_HOPS = 8;
    private static final Set<String> IDEMPOTENT = Set.of("GET", "HEAD", "OPTIONS", "TRACE", "PUT", "DELETE");
    private static final Set<String> METHODS_WITH_BODY = Set.of("POST", "PUT", "PATCH");

    /** Throws a {@link Problem} if the request cannot be passed on. */
    static ForwardedRequest of(HttpRequest request, RequestTarget target, Upstream upstream) {
        if (request.method().equals(HttpMethod.CONNECT)
                || !HopByHopHeaders.hasSupportedTransferCoding(request.headers())) {
            throw new Problem(501, "not_implemented", "neither CONNECT nor a transfer coding but chunked is passed on");
        } else if (HeaderFields.items(request.headers(), "Via").stream()
                        .filter(hop -> hop.endsWith(' ' + VIA_NAME))
                        .count()
                >= MAX_HOPS) {
            throw new Problem(502, "upstream_loop", "the upstream leads back to this server (upstream.url)");
        }
        // Expect is handled by this server. Proxy is dropped because CGI programs read it as HTTP_PROXY (httpoxy).
        HttpHeaders headers =
                HopByHopHeaders.strip(request.headers()).remove("Expect").remove("Proxy");
        headers.set("Host", upstream.authority());
        HttpRequest head =
                new DefaultHttpRequest(HttpVersion.HTTP_1_1, request.method(), upstream.requestTarget(target), headers);
        // Set the framing from the parsed request, since a Connection header can name these fields to have them
        // stripped.
        if (HttpUtil.isTransferEncodingChunked(request)) {
            HttpUtil.setTransferEncodingChunked(head, true);
        } else if (HttpUtil.isContentLengthSet(request)) {
            HttpUtil.setContentLength(head, HttpUtil.getContentLength(request));
        }
        return new ForwardedRequest(head);
    }

    /**
     * Adds {@code Via}, {@code Forwarded} and {@code X-Forwarded-*}. Forwarding headers from the client are kept only
     * with {@code trust_forwarded_for}.
     *
     * @param version the client's HTTP version, such as {@code 1.1}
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

    /** Restores the WebSocket upgrade headers, which were stripped as hop-by-hop. */
    void upgrade() {
        head.headers().set("Connection", "Upgrade").set("Upgrade", "websocket");
    }

    boolean isUpgrade() {
        return head.headers().contains("Upgrade");
    }

    boolean hasBody() {
        return HeaderFields.hasBody(head);
    }

    /** Whether the request can safely be sent again: it is idempotent and has no body. */
    boolean isRetryable() {
        return IDEMPOTENT.contains(head.method().name()) && !hasBody();
    }

    /**
     * Whether the connection may be reused for another user's request. A faulty upstream may send a body after HEAD, or
     * parse an unexpected request body as a second request. NTLM and Negotiate authenticate the whole connection.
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
