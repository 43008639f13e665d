package dev.pjs.transport.netty.http;

import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;

/** The header fields that apply to a single connection, which a proxy must not forward (RFC 9110, section 7.6.1). */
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

    /** The prefix of the fields in which Netty keeps HTTP/2's pseudo-headers. */
    private static final String PSEUDO = "x-http2-";

    private HopByHopHeaders() {}

    /** A copy of the headers without the hop-by-hop fields. */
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

    /** Only chunked is supported: any other transfer coding would remain on the body after its header is removed. */
    public static boolean hasSupportedTransferCoding(HttpHeaders headers) {
        return HeaderFields.items(headers, "Transfer-Encoding").stream().allMatch("chunked"::equalsIgnoreCase);
    }
}
