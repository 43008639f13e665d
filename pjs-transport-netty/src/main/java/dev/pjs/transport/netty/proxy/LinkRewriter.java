package dev.pjs.transport.netty.proxy;

import io.netty.handler.codec.http.HttpHeaders;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Rewrites the URLs in a response's headers that point into the proxied API, so that they point to this server. Other
 * URLs are unchanged.
 *
 * @param sentHost the {@code Host} that the upstream was sent
 */
record LinkRewriter(Upstream upstream, String sentHost) {
    private static final Pattern ABSOLUTE = Pattern.compile("(?i)(?:([a-z][a-z0-9+.-]*):)?//([^/?#]*)(.*)");

    /** A target of {@code Link} (RFC 8288), or a quoted parameter, in which angle brackets mean nothing. */
    private static final Pattern LINK = Pattern.compile("<([^>]*)>|\"(?:[^\"\\\\]|\\\\.)*+\"");

    private static final Pattern REFRESH = Pattern.compile("(?i)(?<=url=['\"]?)([^'\"]+)");

    void rewrite(HttpHeaders response) {
        replace(response, "Location", this::rewrite);
        replace(response, "Content-Location", this::rewrite);
        replace(response, "Link", value -> rewriteWithin(value, LINK));
        replace(response, "Refresh", value -> rewriteWithin(value, REFRESH));
    }

    private static void replace(HttpHeaders headers, String name, UnaryOperator<String> change) {
        List<String> lines = headers.getAll(name);
        if (!lines.isEmpty()) {
            headers.set(name, lines.stream().map(change).toList());
        }
    }

    /** Rewrites the first group of each match that has one. */
    private String rewriteWithin(String value, Pattern pattern) {
        return pattern.matcher(value)
                .replaceAll(match -> Matcher.quoteReplacement(
                        match.group(1) == null
                                ? match.group()
                                : value.substring(match.start(), match.start(1))
                                        + rewrite(match.group(1))
                                        + value.substring(match.end(1), match.end())));
    }

    private String rewrite(String reference) {
        Matcher url = ABSOLUTE.matcher(reference);
        boolean absolute = url.matches();
        boolean needed = absolute ? pointsToUpstream(url) : !upstream.base().isEmpty();
        String path = absolute ? url.group(3) : reference;
        if (!needed || !path.startsWith(upstream.base())) {
            return reference;
        }
        String rest = path.substring(upstream.base().length());
        if (rest.isEmpty() || rest.startsWith("?") || rest.startsWith("#")) {
            return "/" + rest;
        }
        // A browser would take what follows two slashes for a host.
        return rest.matches("/[/\\\\].*") ? "/." + rest : rest.startsWith("/") ? rest : reference;
    }

    /** With {@code upstream.preserve_host}, a link has this server's host already, but may have the base path too. */
    private boolean pointsToUpstream(Matcher url) {
        String host = withoutDefaultPort(url.group(2));
        return (url.group(1) == null || url.group(1).equalsIgnoreCase(upstream.secure() ? "https" : "http"))
                && (host.equalsIgnoreCase(withoutDefaultPort(upstream.authority()))
                        || (!upstream.base().isEmpty() && host.equalsIgnoreCase(withoutDefaultPort(sentHost))));
    }

    private String withoutDefaultPort(String authority) {
        String port = upstream.secure() ? ":443" : ":80";
        return authority.endsWith(port) ? authority.substring(0, authority.length() - port.length()) : authority;
    }
}
