package dev.pjs.transport.netty.proxy;

import dev.pjs.application.request.Problem;
import dev.pjs.transport.netty.http.RequestTarget;
import java.net.URI;
import java.util.HexFormat;
import java.util.regex.Pattern;

/**
 * The address of the proxied API, and the translation of URLs to and from it.
 *
 * @param base the prefix of every path: empty, or without a trailing slash
 */
record Upstream(boolean secure, String host, int port, String authority, String base) {
    /** Matches a {@code ..} segment, with every delimiter that some server takes as the end of a segment. */
    private static final Pattern PARENT = Pattern.compile("[/\\\\]\\.\\.($|[/\\\\;?#\\x00-\\x20])");

    /** Characters that could split or truncate an HTTP/1.1 request line. An HTTP/2 client can send them. */
    private static final Pattern UNSAFE = Pattern.compile("[^!-~]|#");

    /** A path may be percent-decoded by several servers in turn, so it is checked after this many decodings. */
    private static final int MAX_DECODINGS = 3;

    static Upstream of(String url) {
        URI uri = URI.create(URI.create(url).toASCIIString());
        boolean secure = uri.getScheme().equals("https");
        return new Upstream(
                secure,
                uri.getHost().replaceAll("[\\[\\]]", ""),
                uri.getPort() >= 0 ? uri.getPort() : secure ? 443 : 80,
                uri.getRawAuthority(),
                uri.getRawPath().replaceFirst("/+$", ""));
    }

    /** The target of the upstream's request. Throws a {@link Problem} if it might lie outside the base path. */
    String requestTarget(RequestTarget target) {
        String decoded = target.rawPath();
        for (int i = 0; i < MAX_DECODINGS; i++) {
            decoded = RequestTarget.unescape(decoded);
        }
        if (!base.isEmpty() && PARENT.matcher(decoded).find()) {
            throw Problem.badRequest("the path has a '..' segment");
        }
        String raw = base + target.rawPath() + (target.rawQuery() == null ? "" : "?" + target.rawQuery());
        return UNSAFE.matcher(raw)
                .replaceAll(unsafe -> "%"
                        + HexFormat.of().withUpperCase().toHexDigits((byte)
                                unsafe.group().charAt(0)));
    }

    /** Rewrites a URL that points into the proxied API so that it points to this server. Other URLs are unchanged. */
    String rewriteLocation(String reference) {
        String origin = (secure ? "https://" : "http://") + authority;
        boolean absolute = reference.regionMatches(true, 0, origin, 0, origin.length());
        String path = absolute ? reference.substring(origin.length()) : reference;
        if (!path.startsWith(base) || (!absolute && base.isEmpty())) {
            return reference;
        }
        String rest = path.substring(base.length());
        if (rest.isEmpty() || rest.startsWith("?") || rest.startsWith("#")) {
            return "/" + rest;
        }
        // A browser would take what follows two slashes for a host.
        return rest.matches("/[/\\\\].*") ? "/." + rest : rest.startsWith("/") ? rest : reference;
    }
}
