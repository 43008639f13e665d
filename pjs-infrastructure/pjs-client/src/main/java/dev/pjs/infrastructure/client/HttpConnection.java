package dev.pjs.infrastructure.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pjs.document.Document;
import dev.pjs.document.InvalidJsonException;
import dev.pjs.document.Node;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Plan;
import dev.pjs.infrastructure.client.PjsException.Kind;
import dev.pjs.priority.PriorityStrategy;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodySubscribers;
import java.net.http.HttpResponse.ResponseInfo;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Flow;
import java.util.stream.StreamSupport;
import java.util.zip.GZIPInputStream;

/**
 * An attempt over HTTP. The response's Content-Type decides how it is read: as NDJSON, Server-Sent Events or plain
 * JSON.
 */
final class HttpConnection implements Connection {
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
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
        String frames = request.serverSentEvents ? "text/event-stream" : "application/pjs+ndjson";
        ResponseInfo response = sendFollowingRedirects(options, frames + ", application/json;q=0.9");
        return switch (typeOf(response)) {
            case "application/pjs+ndjson", "application/x-ndjson" ->
                FrameSource.ofLines(body(response), settings.limits());
            case "text/event-stream" -> new SseFrameReader(body(response), settings.limits());
            default -> plainJsonAsFrames(body(response), typeOf(response));
        };
    }

    /** Requests records as JSON Lines, and returns the response body. */
    InputStream openLines() throws IOException {
        ResponseInfo response = sendFollowingRedirects(Map.of(), "application/x-ndjson");
        if (!typeOf(response).matches("application/(x-)?(ndjson|jsonl)")) {
            throw new PjsException(Kind.PROTOCOL, "expected JSON Lines, but the answer is '" + typeOf(response) + "'");
        }
        return body(response);
    }

    private static String typeOf(ResponseInfo response) {
        return header(response, "Content-Type").replaceFirst("\\s*;.*", "");
    }

    /** Returns the head of a successful response, and throws for any other status. */
    private ResponseInfo sendFollowingRedirects(Map<String, String> options, String accept) throws IOException {
        URI url = withQuery(options);
        ResponseInfo response = send(url, accept);
        for (int hops = 0; hops < MAX_REDIRECTS; hops++) {
            Optional<URI> next = redirect(response, url);
            if (next.isEmpty()) {
                break;
            }
            url = next.get();
            input.close();
            input = new ResponseInputStream(settings.idleTimeout());
            response = send(url, accept);
        }
        if (response.statusCode() / 100 != 2 || response.statusCode() == 204) {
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

    /** The URL's other parameters stay byte for byte, as signed URLs need. */
    private URI withQuery(Map<String, String> options) {
        List<String> pairs = queryPairs();
        pairs.removeIf(pair -> options.containsKey(pair.replaceFirst("=.*", "")));
        options.forEach((name, value) -> pairs.add(name + '=' + URLEncoder.encode(value, UTF_8)));
        request.rules.forEach(rule -> pairs.add("rule=" + URLEncoder.encode(rule, UTF_8)));
        return URI.create(request.urlWithoutQuery() + (pairs.isEmpty() ? "" : '?' + String.join("&", pairs)));
    }

    private List<String> queryPairs() {
        String query = request.url.getRawQuery();
        return new ArrayList<>(query == null || query.isEmpty() ? List.of() : List.of(query.split("&", -1)));
    }

    /** Sends the request and waits for the status and headers. The body is delivered to {@link #input}. */
    private ResponseInfo send(URI url, String accept) throws IOException {
        ResponseInputStream receiving = input;
        CompletableFuture<ResponseInfo> head = new CompletableFuture<>();
        CompletableFuture<?> exchange = settings.http().sendAsync(buildRequest(url, accept), response -> {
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

    private HttpRequest buildRequest(URI url, String accept) {
        HttpRequest.Builder http = HttpRequest.newBuilder(url);
        if (!isSecure(url)) {
            // The JDK would offer an upgrade to HTTP/2, which many servers and proxies mishandle.
            http.version(HttpClient.Version.HTTP_1_1);
        }
        http.header("Accept", accept).header("Accept-Encoding", "gzip");
        if (request.body != null) {
            http.header("Content-Type", "application/json")
                    .POST(BodyPublishers.ofByteArray(request.body.root().toByteArray()));
        }
        // The user's headers may be secrets, which a redirect must not take elsewhere.
        if (url.getScheme().equalsIgnoreCase(request.url.getScheme())
                && url.getRawAuthority().equalsIgnoreCase(request.url.getRawAuthority())) {
            List<String> named = new ArrayList<>();
            for (Map.Entry<String, String> header : request.headers) {
                String name = header.getKey().toLowerCase(Locale.ROOT);
                if (named.contains(name)) {
                    http.header(header.getKey(), header.getValue());
                } else {
                    http.setHeader(header.getKey(), header.getValue());
                }
                named.add(name);
            }
        }
        return http.build();
    }

    /** Where a GET goes next. Never from https to http. */
    private Optional<URI> redirect(ResponseInfo response, URI from) {
        if (!REDIRECTS.contains(response.statusCode()) || request.body != null) {
            return Optional.empty();
        }
        try {
            return response.headers()
                    .firstValue("Location")
                    .map(from::resolve)
                    .filter(to -> to.getHost() != null)
                    .filter(to -> isSecure(to) || (!isSecure(from) && "http".equalsIgnoreCase(to.getScheme())));
        } catch (IllegalArgumentException noUrl) {
            return Optional.empty();
        }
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
            case "gzip", "x-gzip" -> new GZIPInputStream(input, 16 << 10);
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
        if (queryPairs().contains("format=json") && isArrayOfFrames(document.root())) {
            return FrameSource.of(
                    StreamSupport.stream(document.root().children().spliterator(), false)
                            .map(frame -> Frame.parse(frame.toByteArray()))
                            .iterator());
        }
        return FrameSource.of(Plan.of(document, List.of(), PriorityStrategy.flat(), Plan.MAX_FRAME_BYTES)
                .iterator());
    }

    /** Other servers use {@code format=json} for plain JSON, so the content has to be checked too. */
    private static boolean isArrayOfFrames(Node root) {
        Node first = root.isArray() ? root.firstChild() : null;
        Node type = first == null || first.member("seq") == null ? null : first.member("type");
        return type != null && type.text().matches("skeleton|patch|error|complete");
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
