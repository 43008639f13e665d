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

/** An attempt over HTTP. The answer's own type decides how it is read: NDJSON, Server-Sent Events or plain JSON. */
final class HttpConnection implements Connection {
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
    private static final int MOST_REDIRECTS = 5;
    private static final Duration PARTING = Duration.ofSeconds(1);

    private final ClientSettings settings;
    private final PjsRequest request;
    private Inbox inbox;

    HttpConnection(ClientSettings settings, PjsRequest request) {
        this.settings = settings;
        this.request = request;
        this.inbox = new Inbox(settings.idleTimeout());
    }

    @Override
    public Frames open(Map<String, String> options) throws IOException {
        String frames = request.serverSentEvents ? "text/event-stream" : "application/pjs+ndjson";
        ResponseInfo answer = ask(options, frames + ", application/json;q=0.9");
        return switch (typeOf(answer)) {
            case "application/pjs+ndjson", "application/x-ndjson" -> Frames.ofLines(body(answer), settings.limits());
            case "text/event-stream" -> new EventReader(body(answer), settings.limits());
            default -> whole(body(answer), typeOf(answer));
        };
    }

    /** Asks for records, and gives the body. */
    InputStream openLines() throws IOException {
        ResponseInfo answer = ask(Map.of(), "application/x-ndjson");
        if (!typeOf(answer).matches("application/(x-)?(ndjson|jsonl)")) {
            throw new PjsException(Kind.PROTOCOL, "expected JSON Lines, but the answer is '" + typeOf(answer) + "'");
        }
        return body(answer);
    }

    private static String typeOf(ResponseInfo answer) {
        return header(answer, "Content-Type").replaceFirst("\\s*;.*", "");
    }

    /** Follows redirects to a success. */
    private ResponseInfo ask(Map<String, String> options, String accept) throws IOException {
        URI url = withQuery(options);
        ResponseInfo answer = send(url, accept);
        for (int hops = 0; hops < MOST_REDIRECTS; hops++) {
            Optional<URI> next = redirect(answer, url);
            if (next.isEmpty()) {
                break;
            }
            url = next.get();
            inbox.close();
            inbox = new Inbox(settings.idleTimeout());
            answer = send(url, accept);
        }
        if (answer.statusCode() / 100 != 2 || answer.statusCode() == 204) {
            throw Refusals.of(answer.statusCode(), answer.headers(), complaint(answer));
        }
        return answer;
    }

    @Override
    public void finish() throws IOException {
        inbox.awaitEnd(PARTING);
    }

    @Override
    public void close() {
        inbox.close();
    }

    /** The URL's other parameters stay byte for byte, as signed URLs need. */
    private URI withQuery(Map<String, String> options) {
        List<String> pairs = givenPairs();
        pairs.removeIf(pair -> options.containsKey(pair.replaceFirst("=.*", "")));
        options.forEach((name, value) -> pairs.add(name + '=' + URLEncoder.encode(value, UTF_8)));
        request.rules.forEach(rule -> pairs.add("rule=" + URLEncoder.encode(rule, UTF_8)));
        return URI.create(request.place() + (pairs.isEmpty() ? "" : '?' + String.join("&", pairs)));
    }

    private List<String> givenPairs() {
        String query = request.url.getRawQuery();
        return new ArrayList<>(query == null || query.isEmpty() ? List.of() : List.of(query.split("&", -1)));
    }

    /** Waits for the status and headers. The body goes to the inbox. */
    private ResponseInfo send(URI url, String accept) throws IOException {
        Inbox receiving = inbox;
        CompletableFuture<ResponseInfo> head = new CompletableFuture<>();
        CompletableFuture<?> exchange = settings.http().sendAsync(compose(url, accept), answer -> {
            head.complete(answer);
            return BodySubscribers.fromSubscriber(new Body(receiving));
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

    private HttpRequest compose(URI url, String accept) {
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
    private Optional<URI> redirect(ResponseInfo answer, URI from) {
        if (!REDIRECTS.contains(answer.statusCode()) || request.body != null) {
            return Optional.empty();
        }
        try {
            return answer.headers()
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

    /** The status is the news, so a body that cannot be read must not hide it. */
    private byte[] complaint(ResponseInfo answer) {
        try {
            return body(answer).readNBytes(Refusals.MOST_BYTES);
        } catch (IOException | PjsException unreadable) {
            return new byte[0];
        }
    }

    private InputStream body(ResponseInfo answer) throws IOException {
        String coding = header(answer, "Content-Encoding");
        return switch (coding) {
            case "", "identity" -> inbox;
            case "gzip", "x-gzip" -> new GZIPInputStream(inbox, 16 << 10);
            default ->
                throw new PjsException(Kind.PROTOCOL, "Content-Encoding: '" + coding + "' (expected gzip or none)");
        };
    }

    /** A plain document becomes frames here, so that all else is the same as for a stream. */
    private Frames whole(InputStream body, String type) throws IOException {
        Document document;
        try {
            document = Document.read(body, settings.limits());
        } catch (InvalidJsonException bad) {
            throw new PjsException(
                    Kind.PROTOCOL,
                    "the answer, of type '" + type + "', is neither frames nor JSON: " + bad.getMessage(),
                    bad);
        }
        if (givenPairs().contains("format=json") && isArrayOfFrames(document.root())) {
            return Frames.of(StreamSupport.stream(document.root().children().spliterator(), false)
                    .map(frame -> Frame.parse(frame.toByteArray()))
                    .iterator());
        }
        return Frames.of(Plan.of(document, List.of(), PriorityStrategy.flat(), Plan.MAX_FRAME_BYTES)
                .iterator());
    }

    /** Other servers have a {@code format=json} of their own, so the parameter alone does not say. */
    private static boolean isArrayOfFrames(Node root) {
        Node first = root.isArray() ? root.firstChild() : null;
        Node type = first == null || first.member("seq") == null ? null : first.member("type");
        return type != null && type.text().matches("skeleton|patch|error|complete");
    }

    private static String header(ResponseInfo answer, String name) {
        return answer.headers().firstValue(name).orElse("").toLowerCase(Locale.ROOT);
    }

    private record Body(Inbox inbox) implements Flow.Subscriber<List<ByteBuffer>> {
        @Override
        public void onSubscribe(Flow.Subscription subscription) {
            inbox.onAbandoned(subscription::cancel);
            inbox.pullWith(() -> subscription.request(1));
        }

        @Override
        public void onNext(List<ByteBuffer> buffers) {
            inbox.deliver(buffers);
        }

        @Override
        public void onError(Throwable failure) {
            inbox.end(failure);
        }

        @Override
        public void onComplete() {
            inbox.end(null);
        }
    }
}
