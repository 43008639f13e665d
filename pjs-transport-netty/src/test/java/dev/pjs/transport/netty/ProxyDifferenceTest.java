package dev.pjs.transport.netty;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Random requests that do not name PJS get the same answer through {@code pjs proxy} as from the API itself. */
@ExtendWith(NoLeaks.class)
class ProxyDifferenceTest {
    private static final List<String> METHODS =
            List.of("GET", "GET", "GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "PROPFIND");
    private static final List<String> PATHS = List.of(
            "/", "/users", "/metrics", "/%6detrics", "/ws", "/health", "/docs/a.json", "//a", "/a%2Fb/../c", "/a;v=1/");
    private static final List<String> NAMES = List.of(
            "format",
            "rule",
            "strategy",
            "frame_bytes",
            "priority",
            "max_frames",
            "encoding",
            "after",
            "since",
            "watch",
            "at",
            "rows",
            "of",
            "follow",
            "stream",
            "ticket",
            "link_kbps",
            "%66ormat",
            "q",
            "");
    private static final List<String> VALUES = List.of(
            "",
            "=",
            "=json",
            "=ndjson",
            "=sse",
            "=xlsx",
            "=high",
            "=utf-8",
            "=packed",
            "=0",
            "=64",
            "=true",
            "=0:5",
            "=/a",
            "=$.a=low",
            "=0123456789abcdef:1",
            "=0123456789abcdef:end",
            "=100%",
            "=a+b%20c");
    private static final List<String> TYPES = List.of(
            "application/json",
            "text/event-stream",
            "application/x-ndjson",
            "*/*",
            "application/*",
            "text/html",
            "application/vnd.shop.v2+json",
            "application/json;q=0.5",
            "application/json;profile=\"a,b\"",
            "nonsense");
    private static final List<String> HEADERS = List.of(
            "Last-Event-ID: 0123456789abcdef:end",
            "Last-Event-ID: 7",
            "Accept-Encoding: gzip, br",
            "Range: bytes=0-3",
            "If-None-Match: \"v0\"",
            "If-Match: \"v1\"",
            "Authorization: Bearer token",
            "Cookie: a=1; b=2",
            "Origin: https://app.example",
            "Access-Control-Request-Method: PUT",
            "Content-Encoding: gzip",
            "Content-Type: application/json",
            "X_Under_Score: 1",
            "Cache-Control: no-cache",
            "X-Empty:");
    private static final List<String> BODIES =
            List.of("{ \"a\" : 1.0 }", "{broken", "\u00ff\u0000", "x".repeat(70_000));
    private static final List<String> ANSWERS = List.of(
            TestUpstream.JSON + "|ETag: \"v1\"|Cache-Control: public, s-maxage=9|CDN-Cache-Control: max-age=9",
            TestUpstream.JSON + "|Set-Cookie: a=1|Set-Cookie: b=2|Vary: Cookie",
            TestUpstream.JSON,
            "200 OK|Content-Type: text/event-stream",
            "201 Created|Content-Type: application/json|Location: /users/7",
            "302 Found|Location: https://elsewhere.example/|Link: </a>; rel=next",
            "422 Unprocessable Entity|Content-Type: application/problem+json");

    /** The fields that the manual says a proxy adds or changes. */
    private static final Set<String> OF_THE_HOP = Set.of(
            "host",
            "connection",
            "via",
            "forwarded",
            "x-forwarded-for",
            "x-forwarded-host",
            "x-forwarded-proto",
            "x-request-id",
            "date");

    private final Random random = new Random(13);

    @Test
    void theApiSeesTheSameRequestAndTheClientTheSameAnswer() throws Exception {
        try (TestUpstream api = new TestUpstream();
                TestServer proxy = api.proxy("upstream.plain_options=false")) {
            api.handler = ProxyDifferenceTest::echo;
            for (int i = 0; i < 600; i++) {
                String request = request();
                assertThat(exchange(proxy.uri(), request))
                        .as(request.substring(0, request.indexOf("\r\n\r\n")))
                        .isEqualTo(exchange(URI.create(api.url()), request));
            }
        }
    }

    /** Answers with JSON that tells all it was sent. The spaces would not survive a conversion. */
    private static void echo(TestUpstream.Call call) throws IOException {
        Map<String, String> headers = new TreeMap<>();
        call.headers.forEach((name, value) -> headers.put(name.toLowerCase(Locale.ROOT), value));
        headers.keySet().removeAll(OF_THE_HOP);
        String seen = call.line + headers + new String(call.body(), ISO_8859_1).hashCode();
        String head = ANSWERS.get(Math.floorMod(seen.hashCode(), ANSWERS.size()));
        call.answer(head + "|Connection: close|X-Seen: " + seen.hashCode(), "[ \"" + seen.replace('"', '\'') + "\" ]");
        call.socket.close();
    }

    private String request() {
        String method = pick(METHODS);
        List<String> query =
                some(NAMES, 4).stream().map(name -> name + pick(VALUES)).toList();
        List<String> lines = new ArrayList<>(List.of("Host: localhost", "Connection: close"));
        lines.add(0, method + ' ' + pick(PATHS) + (query.isEmpty() ? "" : '?' + String.join("&", query)) + " HTTP/1.1");
        for (int i = random.nextInt(3); i > 0; i--) {
            lines.add("Accept: " + String.join(", ", some(TYPES, 3)));
        }
        lines.addAll(some(HEADERS, 4));
        String body = "";
        if (random.nextInt(method.startsWith("P") ? 1 : 8) == 0) {
            body = pick(BODIES);
            boolean chunked = random.nextBoolean();
            lines.add(chunked ? "Transfer-Encoding: chunked" : "Content-Length: " + body.length());
            body = chunked ? Integer.toHexString(body.length()) + "\r\n" + body + "\r\n0\r\n\r\n" : body;
        }
        return String.join("\r\n", lines) + "\r\n\r\n" + body;
    }

    /** The status line, the headers in order of name, and the body. The proxy adds {@code Accept} to {@code Vary}. */
    private static String exchange(URI server, String request) throws IOException {
        try (Socket socket = new Socket(server.getHost(), server.getPort())) {
            socket.getOutputStream().write(request.getBytes(ISO_8859_1));
            String[] parts = new String(socket.getInputStream().readAllBytes(), ISO_8859_1).split("\r\n\r\n", 2);
            return parts[0].lines()
                            .map(line -> line.toLowerCase(Locale.ROOT)
                                    .replaceFirst("^vary: accept$|(?<=^vary: cookie), accept$", ""))
                            .filter(line -> !line.isEmpty() && !OF_THE_HOP.contains(line.split(":", 2)[0]))
                            .sorted()
                            .collect(Collectors.joining("\n"))
                    + "\n\n" + parts[1];
        }
    }

    private String pick(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private List<String> some(List<String> choices, int most) {
        return random.ints(random.nextInt(most + 1), 0, choices.size())
                .mapToObj(choices::get)
                .toList();
    }
}
