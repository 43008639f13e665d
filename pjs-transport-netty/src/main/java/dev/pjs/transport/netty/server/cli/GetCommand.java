package dev.pjs.transport.netty.server.cli;

import dev.pjs.document.Document;
import dev.pjs.document.Part;
import dev.pjs.infrastructure.client.LiveDocument;
import dev.pjs.infrastructure.client.PjsClient;
import dev.pjs.infrastructure.client.PjsException;
import dev.pjs.infrastructure.client.PjsRequest;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code pjs get}: loads a document from a server with the Java client. */
@Command(
        name = "get",
        description =
                "Loads a stream, resuming it if it breaks, and prints the minified document. Prints nothing if the load fails.",
        footer = {"", "Example: pjs get http://127.0.0.1:3000/pjs/docs/shop.json --min-priority high"})
final class GetCommand implements Callable<Integer> {
    @Parameters(paramLabel = "URL", description = "A document's http or https URL, or a server's ws or wss URL.")
    private String url = "";

    @Option(
            names = {"-H", "--header"},
            paramLabel = "'NAME: VALUE'",
            description = "Sends a header; repeatable.")
    private List<String> headers = new ArrayList<>();

    @Option(names = "--sse", description = "Asks for Server-Sent Events instead of NDJSON.")
    private boolean serverSentEvents;

    @Option(names = "--document", paramLabel = "PATH", description = "The served document to ask a WebSocket for.")
    private @Nullable String document;

    @Option(names = "--topic", paramLabel = "NAME", description = "The topic to ask a WebSocket for.")
    private @Nullable String topic;

    @Option(names = "--watch", description = "Prints each version on a line, and reconnects for as long as it takes.")
    private boolean watch;

    @Mixin
    private StreamFlags flags;

    @Mixin
    private PartFlags partFlags;

    @Option(
            names = "--idle-timeout",
            paramLabel = "SECONDS",
            description = "The silence after which a connection counts as lost. Default: 45.")
    private @Nullable Double idleSeconds;

    @Option(
            names = "--retries",
            paramLabel = "N",
            description = "New attempts in a row that may bring nothing. Default: 3.")
    private @Nullable Integer retries;

    @Mixin
    private LimitFlags limitFlags;

    @Spec
    private CommandSpec command;

    @Override
    public Integer call() throws IOException {
        boolean showProgress = !watch && Console.isTerminal(2) && !"dumb".equals(System.getenv("TERM"));
        ProgressBar bar = new ProgressBar(System.err, System::nanoTime);
        PjsRequest request;
        PjsClient client;
        try {
            request = (showProgress ? request().onFrame(bar::show) : request()).build();
            client = client();
        } catch (IllegalArgumentException bad) {
            throw new ParameterException(command.commandLine(), bad.getMessage(), bad);
        }
        if (watch) {
            watch(client, request);
            return 0;
        }
        Document loaded;
        boolean partial;
        try (bar;
                LiveDocument live = client.load(request)) {
            loaded = live.done().join();
            partial = live.isPartial();
        } catch (CompletionException failed) {
            throw failed.getCause() instanceof PjsException cause ? cause : failed;
        }
        DecodeCommand.print(loaded, partial);
        return 0;
    }

    /** Returns only by throwing: when the server refuses or ends the watch, or standard output is closed. */
    private static void watch(PjsClient client, PjsRequest request) throws IOException {
        try (LiveDocument live = client.load(request)) {
            live.done().join();
            live.watchEnd().join();
        } catch (CompletionException failed) {
            if (!(failed.getCause() instanceof PjsException cause)) {
                throw failed;
            } else if (cause.getCause() instanceof UncheckedIOException output) {
                throw output.getCause();
            }
            throw cause;
        }
    }

    private static void printVersion(LiveDocument live) {
        try {
            live.save().orElseThrow().value().writeTo(Console.out());
            Console.print("\n");
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static void reportStale(LiveDocument live) {
        if (!live.isStale()) {
            Console.warn("up to date again");
        } else if (live.isWatching()) {
            live.error().ifPresent(cause -> Console.warn("warning: reconnecting: " + cause.getMessage()));
        }
    }

    private PjsRequest.Builder request() throws IOException {
        PjsRequest.Builder request;
        try {
            request = PjsRequest.builder(new URI(url));
        } catch (URISyntaxException bad) {
            throw new IllegalArgumentException("URL: " + bad.getReason() + " at position " + (bad.getIndex() + 1), bad);
        }
        for (String header : headers) {
            int colon = header.indexOf(':');
            if (colon < 1) {
                throw new IllegalArgumentException("--header: expected 'NAME: VALUE'");
            }
            request.header(
                    header.substring(0, colon), header.substring(colon + 1).strip());
        }
        if (serverSentEvents) {
            request.serverSentEvents();
        }
        if (document != null && topic != null) {
            throw new IllegalArgumentException("expected --document or --topic, not both");
        } else if (document != null) {
            request.document(document);
        } else if (topic != null) {
            request.topic(topic);
        } else if (url.regionMatches(true, 0, "ws", 0, 2)) {
            throw new IllegalArgumentException("a WebSocket needs --document PATH or --topic NAME");
        }
        flags.addTo(request);
        Part part = partFlags.check();
        request.at(part.pointer().toString());
        if (part.hasRows()) {
            request.rows(part.from(), part.to());
        }
        if (watch && retries != null) {
            throw new IllegalArgumentException("--retries: not with --watch, which reconnects without limit");
        } else if (watch) {
            request.watch().onVersion(GetCommand::printVersion).onStale(GetCommand::reportStale);
        }
        return request;
    }

    private PjsClient client() {
        PjsClient.Builder client = PjsClient.builder().limits(limitFlags.limits());
        if (idleSeconds != null) {
            client.idleTimeout(Duration.ofMillis(Math.round(1000 * idleSeconds)));
        }
        return (retries == null ? client : client.retries(retries)).build();
    }
}
