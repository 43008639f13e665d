package dev.pjs.transport.netty.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pjs.application.request.Problem;
import dev.pjs.application.request.Query;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The path and query of a request as they were sent: percent-encoded, with one character for each byte. The scheme and
 * host of an absolute URL are dropped.
 */
public record RequestTarget(String rawPath, @Nullable String rawQuery) {
    /** The limit of the request line: enough for the most rules that a request may have. */
    public static final int MAX_LINE_BYTES = 64 << 10;

    public static final int MAX_HEADER_BYTES = 32 << 10;

    private static final Pattern ORIGIN = Pattern.compile("^https?://[^/?]*", Pattern.CASE_INSENSITIVE);
    private static final Pattern ESCAPE = Pattern.compile("%(\\p{XDigit}{2})");

    public static RequestTarget of(HttpRequest request) {

        String[] parts = ORIGIN.matcher(request.uri()).replaceFirst("").split("\\?", 2);
        return new RequestTarget(parts[0].isEmpty() ? "/" : parts[0], parts.length > 1 ? parts[1] : null);
    }

    public String path() {
        try {
            return new QueryStringDecoder(utf8(rawPath)).path();
        } catch (IllegalArgumentException malformed) {
            throw Problem.badRequest("the path has a '%' that two hexadecimal digits do not follow");
        }
    }

    public Query query() {
        return Query.parse(rawQuery == null ? null : utf8(rawQuery));
    }

    /** Decodes valid percent escapes, and leaves invalid ones as they are. */
    public static String unescape(String raw) {
        return utf8(ESCAPE.matcher(raw)
                .replaceAll(escape ->
                        Matcher.quoteReplacement(Character.toString(HexFormat.fromHexDigits(escape.group(1))))));
    }

    /** Netty decodes the request line as Latin-1, but clients such as curl send unescaped UTF-8. */
    private static String utf8(String raw) {
        return new String(raw.getBytes(ISO_8859_1), UTF_8);
    }
}
