package dev.pjs.transport.netty.proxy;

import dev.pjs.application.request.Problem;
import dev.pjs.transport.netty.http.RequestTarget;
import java.net.URI;
import java.util.HexFormat;
import java.util.regex.Pattern;

/**
 * The address of the proxied API, and the translation of a request's target to it.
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
        // URI finds neither host nor port in a name with an underscore.
        String host = uri.getRawAuthority().replaceFirst(":[0-9]*$", "");
        String port = uri.getRawAuthority().substring(host.length()).replace(":", "");
        return new Upstream(
                secure,
                host.replaceAll("[\\[\\]]", ""),
                !port.isEmpty() ? Integer.parseInt(port) : secure ? 443 : 80,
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
}
