package dev.pjs.transport.netty.http;

import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;

/** The fields that concern one connection only (RFC 9110, section 7.6.1). */
public final class HopByHopHeaders {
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

    private HopByHopHeaders() {}

    /** A copy without them. */
    public static HttpHeaders strip(HttpHeaders headers) {
        Set<String> dropped = new HashSet<>(ALWAYS);
        HeaderFields.items(headers, "Connection").forEach(name -> dropped.add(name.toLowerCase(Locale.ROOT)));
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
    public static boolean hasSupportedTransferCoding(HttpHeaders headers) {
        return HeaderFields.items(headers, "Transfer-Encoding").stream().allMatch("chunked"::equalsIgnoreCase);
    }

    
}
