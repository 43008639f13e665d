package dev.pjs.transport.netty;

import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The fields that concern one connection only (RFC 9110, section 7.6.1). */
final class HopByHop {
    private static final Set<String> ALWAYS = Set.of(
            "connection",
            "keep-alive",
            "proxy-connection",
            "proxy-authenticate",
            "proxy-authorization",
            "te",
            "trailer",
            "transfer-encoding",
            "upgrade",
            "http2-settings");

    /** Netty's stand-ins for the pseudo-fields of HTTP/2. */
    private static final String PSEUDO = "x-http2-";

    private HopByHop() {}

    /** A copy without them. */
    static HttpHeaders strip(HttpHeaders headers) {
        Set<String> dropped = new HashSet<>(ALWAYS);
        items(headers, "Connection").forEach(name -> dropped.add(name.toLowerCase(Locale.ROOT)));
        if (headers.contains("Transfer-Encoding")) {
            dropped.add("content-length");
        }
        HttpHeaders kept = new DefaultHttpHeaders();
        headers.forEach(field -> {
            String name = field.getKey().toLowerCase(Locale.ROOT);
            if (!dropped.contains(name) && !name.startsWith(PSEUDO)) {
                kept.add(field.getKey(), field.getValue());
            }
        });
        return kept;
    }

    /** Any other transfer coding would stay on the body when its name is dropped. */
    static boolean isKnownFraming(HttpHeaders headers) {
        return items(headers, "Transfer-Encoding").stream().allMatch("chunked"::equalsIgnoreCase);
    }

    /** The members of a field that is a list, from all its lines. */
    static List<String> items(HttpHeaders headers, String name) {
        return headers.getAll(name).stream()
                .flatMap(line -> Arrays.stream(line.split(",", -1)))
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .toList();
    }
}
