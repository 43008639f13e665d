package dev.pjs.infrastructure.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URLEncoder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Builds the URLs of requests. */
final class Urls {
    private static final String OPTION_PREFIX = "pjs_";

    /** The scheme, authority, path and query of a reference, each with its delimiter (RFC 3986, appendix B). */
    private static final Pattern REFERENCE = Pattern.compile("([^:/?#]+:)?(//[^/?#]*)?([^?#]*)(\\?[^#]*)?");

    private Urls() {}

    /**
     * Adds stream options in their {@code pjs_} spelling. What the URL has stays byte for byte: it may be signed, and a
     * parameter such as {@code after} or {@code priority} may be the API's own.
     */
    static URI withOptions(URI url, Map<String, String> options, List<String> rules) {
        String separator = url.getRawQuery() == null ? "?" : url.getRawQuery().isEmpty() ? "" : "&";
        StringJoiner added = new StringJoiner("&", separator, "").setEmptyValue("");
        options.forEach((name, value) -> added.add(OPTION_PREFIX + name + '=' + URLEncoder.encode(value, UTF_8)));
        rules.forEach(rule -> added.add(OPTION_PREFIX + "rule=" + URLEncoder.encode(rule, UTF_8)));
        return URI.create(url.toString() + added);
    }

    /** Whether one of the {@code NAME=VALUE} pairs of the query matches a regular expression. */
    static boolean hasParameter(URI url, String pattern) {
        return url.getRawQuery() != null
                && Pattern.compile("(^|&)(" + pattern + ")(&|$)")
                        .matcher(url.getRawQuery())
                        .find();
    }

    /** Java's HTTP client refuses such a host, although Docker Compose and others give out these names. */
    static boolean hasUnderscoreInHost(URI url) {
        return url.getHost() == null && String.valueOf(url.getRawAuthority()).matches("[\\w.-]*_[\\w.-]*(:[0-9]+)?");
    }

    /**
     * Resolves a reference by RFC 3986, section 5.2, and drops its fragment. {@link URI#resolve} follows RFC 2396, which
     * differs for {@code ?query}, the empty reference and dot segments.
     *
     * @throws IllegalArgumentException if the result is no URI
     */
    static URI resolve(URI base, String reference) {
        Matcher parts = REFERENCE.matcher(reference);
        if (!parts.lookingAt()) {
            throw new IllegalArgumentException("not a URI reference");
        }
        String scheme = parts.group(1) != null ? parts.group(1) : base.getScheme() + ':';
        String path = parts.group(3);
        String query = parts.group(4) != null ? parts.group(4) : "";
        if (parts.group(1) != null || parts.group(2) != null) {
            return URI.create(scheme + (parts.group(2) != null ? parts.group(2) : "") + withoutDots(path) + query);
        }
        String basePath = base.getRawPath();
        if (path.isEmpty()) {
            path = basePath;
            query = query.isEmpty() && base.getRawQuery() != null ? '?' + base.getRawQuery() : query;
        } else if (path.startsWith("/")) {
            path = withoutDots(path);
        } else {
            path = withoutDots(basePath.substring(0, Math.max(0, basePath.lastIndexOf('/'))) + '/' + path);
        }
        return URI.create(scheme + "//" + base.getRawAuthority() + path + query);
    }

    private static String withoutDots(String path) {
        if (!path.startsWith("/")) {
            return path;
        }
        Deque<String> kept = new ArrayDeque<>();
        String[] segments = path.substring(1).split("/", -1);
        for (int i = 0; i < segments.length; i++) {
            if (segments[i].equals("..")) {
                kept.pollLast();
            }
            if (!segments[i].equals(".") && !segments[i].equals("..")) {
                kept.add(segments[i]);
            } else if (i == segments.length - 1) {
                kept.add("");
            }
        }
        return '/' + String.join("/", kept);
    }
}
