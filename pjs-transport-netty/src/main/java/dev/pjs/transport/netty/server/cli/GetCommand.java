package dev.pjs.transport.netty.server.cli;

import dev.pjs.document.Document;
import dev.pjs.infrastructure.client.LiveDocument;
import dev.pjs.infrastructure.client.PjsClient;
import dev.pjs.infrastructure.client.PjsException;
import dev.pjs.infrastructure.client.PjsRequest;
import java.io.IOException;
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

    @Mixin
    private StreamFlags flags;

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
        boolean showProgress = Console.isTerminal(2) && !"dumb".equals(System.getenv("TERM"));
        ProgressBar bar = new ProgressBar(System.err, System::nanoTime);
        PjsRequest request;
        PjsClient client;
        try {
            request = (showProgress ? request().onFrame(bar::show) : request()).build();
            client = client();
        } catch (IllegalArgumentException bad) {
            throw new ParameterException(command.commandLine(), bad.getMessage(), bad);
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
        if (document != null) {
            request.document(document);
        } else if (url.regionMatches(true, 0, "ws", 0, 2)) {
            throw new IllegalArgumentException("a WebSocket needs --document PATH");
        }
        flags.addTo(request);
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
