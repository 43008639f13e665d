package dev.pjs.infrastructure.client;

import dev.pjs.document.Document;
import dev.pjs.document.Excerpt;
import dev.pjs.document.InvalidJsonException;
import dev.pjs.document.Node;
import dev.pjs.document.Part;
import dev.pjs.document.PartNotFoundException;
import dev.pjs.frame.Encoding;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Plan;
import dev.pjs.infrastructure.client.PjsException.Kind;
import dev.pjs.priority.PriorityStrategy;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodySubscribers;
import java.net.http.HttpResponse.ResponseInfo;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Flow;
import java.util.stream.StreamSupport;

/**
 * An attempt over HTTP. The response's Content-Type decides how it is read: as NDJSON, Server-Sent Events or plain
 * JSON.
 */
final class HttpConnection implements Connection {
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
    private static final String ACCEPT = "Accept";
    private static final int MAX_REDIRECTS = 5;
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(1);

    private final ClientSettings settings;
    private final PjsRequest request;
    private ResponseInputStream input;

    HttpConnection(ClientSettings settings, PjsRequest request) {
        this.settings = settings;
        this.request = request;
        this.input = new ResponseInputStream(settings.idleTimeout());
    }

    @Override
    public FrameSource open(Map<String, String> options) throws IOException {
        Map<String, String> query = new LinkedHashMap<>(options);
        if (request.serverSentEvents) {
            // In front of an API, the type alone would ask for the API's own events.
            query.put("format", "sse");
        }
        String frames = request.serverSentEvents ? "text/event-stream" : "application/pjs+ndjson";
        ResponseInfo response = sendFollowingRedirects(query, headers(frames, ", application/json;q=0.9"));
        if (hasNoContent(response)) {
            return asFrames(Document.of("null"), Part.WHOLE);
        }
        return switch (typeOf(response)) {
            case "application/pjs+ndjson", "application/x-ndjson" ->
                FrameSource.ofLines(body(response), settings.limits());
            case "text/event-stream" -> new SseFrameReader(body(response), settings.limits());
            default -> plainJsonAsFrames(body(response), typeOf(response));
        };
    }

    /** Requests records as JSON Lines, and returns the response body. */
    InputStream openLines() throws IOException {
        ResponseInfo response = sendFollowingRedirects(Map.of(), headers("application/x-ndjson", ""));
        if (hasNoContent(response)) {
            return InputStream.nullInputStream();
        } else if (!typeOf(response).matches("application/(x-)?(ndjson|jsonl)")) {
            throw new PjsException(Kind.PROTOCOL, "expected JSON Lines, but the answer is '" + typeOf(response) + "'");
        }
        return body(response);
    }

    private static String typeOf(ResponseInfo response) {
        return header(response, "Content-Type").replaceFirst("\\s*;.*", "");
    }

    private static boolean hasNoContent(ResponseInfo response) {
        return response.statusCode() == 204 || response.statusCode() == 205;
    }

    /** The user's headers, with one {@code Accept}: our type, and then the user's types or else the fallback. */
    private List<Map.Entry<String, String>> headers(String type, String fallback) {
        List<Map.Entry<String, String>> headers = new ArrayList<>();
        StringBuilder accepted = new StringBuilder();
        for (Map.Entry<String, String> header : request.currentHeaders()) {
            if (header.getKey().equalsIgnoreCase(ACCEPT)) {
                accepted.append(", ").append(header.getValue());
            } else {
                headers.add(header);
            }
        }
        headers.add(Map.entry(ACCEPT, type + (accepted.isEmpty() ? fallback : accepted)));
        return headers;
    }

    /** Returns the head of a successful response, and throws for any other status. */
    private ResponseInfo sendFollowingRedirects(Map<String, String> options, List<Map.Entry<String, String>> headers)
            throws IOException {
        URI url = Urls.withOptions(request.url, options, request.rules);
        ResponseInfo response = send(url, headers);
        for (int hops = 0; hops < MAX_REDIRECTS; hops++) {
            Optional<URI> next = redirect(response, url);
            if (next.isEmpty()) {
                break;
            }
            url = next.get();
            // Without its options, a request for a part would get the whole document and take that for the part.
            if ((request.watch || !request.part.isWhole()) && !Urls.hasParameter(url, "pjs_(at|rows|watch)=[^&]*")) {
                url = Urls.withOptions(url, options, request.rules);
            }
            input.close();
            input = new ResponseInputStream(settings.idleTimeout());
            response = send(url, headers);
        }
        if (response.statusCode() / 100 != 2) {
            throw ErrorResponses.of(response.statusCode(), response.headers(), readErrorBody(response));
        }
        return response;
    }

    @Override
    public void finish() throws IOException {
        input.awaitEnd(CLOSE_TIMEOUT);
    }

    @Override
    public void close() {
        input.close();
    }

    /** Sends the request and waits for the status and headers. The body is delivered to {@link #input}. */
    private ResponseInfo send(URI url, List<Map.Entry<String, String>> headers) throws IOException {
        ResponseInputStream receiving = input;
        CompletableFuture<ResponseInfo> head = new CompletableFuture<>();
        CompletableFuture<?> exchange = settings.http().sendAsync(buildRequest(url, headers), response -> {
            head.complete(response);
            return BodySubscribers.fromSubscriber(new BodySubscriber(receiving));
        });
        receiving.onAbandoned(() -> exchange.cancel(true));
        var unused = exchange.exceptionally(failure -> {
            Throwable cause =
                    failure instanceof CompletionException && failure.getCause() != null ? failure.getCause() : failure;
            head.completeExceptionally(cause);
            receiving.end(cause);
            return null;
        });
        return receiving.await(head);
    }

    private HttpRequest buildRequest(URI url, List<Map.Entry<String, String>> headers) {
        HttpRequest.Builder http = HttpRequest.newBuilder(url);
        if (!isSecure(url)) {
            // The JDK would offer an upgrade to HTTP/2, which many servers and proxies mishandle.
            http.version(HttpClient.Version.HTTP_1_1);
        }
        http.header("Accept-Encoding", "gzip");
        if (request.body != null) {
            http.header("Content-Type", "application/json")
                    .POST(BodyPublishers.ofByteArray(request.body.root().toByteArray()));
        }
        // The user's headers may be secrets, which a redirect must not take elsewhere.
        boolean isSameOrigin = url.getScheme().equalsIgnoreCase(request.url.getScheme())
                && url.getRawAuthority().equalsIgnoreCase(request.url.getRawAuthority());
        Set<String> named = new HashSet<>();
        for (Map.Entry<String, String> header : headers) {
            if (!isSameOrigin && !header.getKey().equals(ACCEPT)) {
                continue;
            }
            if (named.add(header.getKey().toLowerCase(Locale.ROOT))) {
                http.setHeader(header.getKey(), header.getValue());
            } else {
                http.header(header.getKey(), header.getValue());
            }
        }
        return http.build();
    }

    /** Where a GET goes next. Never from https to http. */
    private Optional<URI> redirect(ResponseInfo response, URI from) {
        if (!REDIRECTS.contains(response.statusCode()) || request.body != null) {
            return Optional.empty();
        }
        Optional<URI> target;
        try {
            target = response.headers().firstValue("Location").map(location -> Urls.resolve(from, location));
        } catch (IllegalArgumentException noUrl) {
            return Optional.empty();
        }
        if (target.filter(Urls::hasUnderscoreInHost).isPresent()) {
            throw ErrorResponses.of(response.statusCode(), response.headers(), readErrorBody(response))
                    .withContext("redirected to a host name with an underscore, which Java's HTTP client refuses");
        }
        return target.filter(to -> to.getHost() != null)
                .filter(to -> isSecure(to) || (!isSecure(from) && "http".equalsIgnoreCase(to.getScheme())));
    }

    private static boolean isSecure(URI url) {
        return "https".equalsIgnoreCase(url.getScheme());
    }

    /** Empty if the body cannot be read, so that the caller still reports the status. */
    private byte[] readErrorBody(ResponseInfo response) {
        try {
            return body(response).readNBytes(ErrorResponses.MAX_BODY_BYTES);
        } catch (IOException | PjsException unreadable) {
            return new byte[0];
        }
    }

    private InputStream body(ResponseInfo response) throws IOException {
        String coding = header(response, "Content-Encoding");
        return switch (coding) {
            case "", "identity" -> input;
            case "gzip", "x-gzip" -> new GzipInput(input);
            default ->
                throw new PjsException(Kind.PROTOCOL, "Content-Encoding: '" + coding + "' (expected gzip or none)");
        };
    }

    /** Converts a plain JSON response to frames, so that the rest of the client need not tell the two apart. */
    private FrameSource plainJsonAsFrames(InputStream body, String type) throws IOException {
        Document document;
        try {
            document = Document.read(body, settings.limits());
        } catch (InvalidJsonException bad) {
            throw new PjsException(
                    Kind.PROTOCOL,
                    "the answer, of type '" + type + "', is neither frames nor JSON: " + bad.getMessage(),
                    bad);
        }
        if (Urls.hasParameter(request.url, "(pjs_)?format=json") && isArrayOfFrames(document.root())) {
            return FrameSource.of(
                    StreamSupport.stream(document.root().children().spliterator(), false)
                            .map(frame -> Frame.parse(frame.toByteArray()))
                            .iterator());
        }
        // A server that answers a request for frames with plain JSON has not read the options.
        return asFrames(document, request.part);
    }

    private FrameSource asFrames(Document document, Part part) {
        if (request.options.containsKey("of")) {
            throw PjsException.noParts();
        }
        Excerpt excerpt;
        try {
            excerpt = part.cut(document);
        } catch (PartNotFoundException | IllegalArgumentException missing) {
            throw new PjsException(Kind.ABSENT, String.valueOf(missing.getMessage()), missing);
        }
        return FrameSource.of(Plan.of(excerpt, List.of(), PriorityStrategy.flat(), Plan.MAX_FRAME_BYTES, Encoding.PLAIN)
                .iterator());
    }

    /** Other servers use {@code format=json} for plain JSON, so the content has to be checked too. */
    private static boolean isArrayOfFrames(Node root) {
        Node first = root.isArray() ? root.firstChild() : null;
        Node type = first == null || first.member("seq") == null ? null : first.member("type");
        return type != null && type.text().matches("skeleton|patch|edit|error|complete");
    }

    private static String header(ResponseInfo response, String name) {
        return response.headers().firstValue(name).orElse("").toLowerCase(Locale.ROOT);
    }

    private record BodySubscriber(ResponseInputStream input) implements Flow.Subscriber<List<ByteBuffer>> {
        @Override
        public void onSubscribe(Flow.Subscription subscription) {
            input.onAbandoned(subscription::cancel);
            input.pullWith(() -> subscription.request(1));
        }

        @Override
        public void onNext(List<ByteBuffer> buffers) {
            input.deliver(buffers);
        }

        @Override
        public void onError(Throwable failure) {
            input.end(failure);
        }

        @Override
        public void onComplete() {
            input.end(null);
        }
    }
}
