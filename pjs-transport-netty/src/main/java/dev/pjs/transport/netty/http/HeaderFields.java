package dev.pjs.transport.netty.http;

import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpUtil;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Reads and edits header fields in ways that Netty's {@link HttpUtil} does not offer. */
public final class HeaderFields {
    /** Runs to the next comma that is not in a quoted string. */
    private static final Pattern ITEM = Pattern.compile("(?:\"[^\"]*+\"|[^,])++");

    private HeaderFields() {}

    /** The members of a comma-separated field, from all of its lines. */
    public static List<String> items(HttpHeaders headers, String name) {
        return headers.getAll(name).stream()
                .flatMap(line -> ITEM.matcher(line).results().map(MatchResult::group))
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .toList();
    }

    /** Adds to {@code Vary} the names that it does not cover yet. */
    public static void addVary(HttpHeaders headers, String... names) {
        List<String> all = new ArrayList<>(items(headers, "Vary"));
        for (String name : names) {
            if (!all.contains("*") && all.stream().noneMatch(name::equalsIgnoreCase)) {
                all.add(name);
            }
        }
        headers.set("Vary", String.join(", ", all));
    }

    /** Whether the request's headers announce a body. */
    public static boolean hasBody(HttpRequest request) {
        return HttpUtil.getContentLength(request, 0L) > 0 || HttpUtil.isTransferEncodingChunked(request);
    }
}
