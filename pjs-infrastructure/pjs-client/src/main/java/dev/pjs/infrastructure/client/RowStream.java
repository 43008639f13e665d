package dev.pjs.infrastructure.client;

import dev.pjs.document.Document;
import dev.pjs.document.InvalidJsonException;
import dev.pjs.document.Node;
import dev.pjs.infrastructure.client.PjsException.Kind;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** The rows of a JSON Lines response, each read from the connection on demand. */
final class RowStream<T> extends Spliterators.AbstractSpliterator<T> {
    private static final String ABORTED = "{\"pjs_aborted\":";

    private final ClientSettings settings;
    private final PjsRequest request;
    private final Class<T> type;
    private final HttpConnection connection;
    private final byte[] buffer = new byte[16 << 10];
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();
    private @Nullable InputStream body;
    private int position;
    private int limit;
    private long rows;
    private @Nullable PjsException failed;

    private RowStream(ClientSettings settings, PjsRequest request, Class<T> type) {
        super(Long.MAX_VALUE, Spliterator.ORDERED);
        this.settings = settings;
        this.request = request;
        this.type = type;
        this.connection = new HttpConnection(settings, request);
    }

    static <T> Stream<T> of(ClientSettings settings, PjsRequest request, Class<T> type) {
        if (request.isWebSocket()) {
            throw new IllegalArgumentException("records are read from an http or https URL");
        } else if (request.versioned || !request.part.isWhole()) {
            throw new IllegalArgumentException("a record stream has no versions or parts; give its options in the URL");
        }
        RowStream<T> rows = new RowStream<>(settings, request, type);
        return StreamSupport.stream(rows, false).onClose(rows.connection::close);
    }

    @Override
    @SuppressWarnings({"NullAway", "unchecked"}) // a row may be null, and a primitive's class cannot cast
    public boolean tryAdvance(Consumer<? super T> action) {
        if (failed != null) {
            throw failed;
        }
        Object row;
        try {
            Document json = next();
            if (json == null) {
                return false;
            } else if (rows == 0 && isFirstFrame(json.root())) {
                throw new PjsException(
                        Kind.PROTOCOL, "expected JSON Lines, but the answer is the frames of a document; use load()");
            }
            row = settings.binder().bind(json, type, "/" + rows++);
        } catch (IOException | RuntimeException failure) {
            connection.close();
            failed = preferServerError(ErrorClassifier.of(failure)).withContext(request.urlWithoutQuery());
            throw failed;
        }
        action.accept((T) row);
        return true;
    }

    /** A route that returns a document, such as a list, sends its frames under the same type as JSON Lines. */
    private static boolean isFirstFrame(Node row) {
        return switch (textOf(row, "seq").equals("0") ? textOf(row, "type") : "") {
            case "skeleton" -> row.member("v") != null && row.member("data") != null;
            case "error" -> row.member("code") != null && row.member("message") != null;
            case "edit", "complete" -> row.member("base") != null;
            default -> false;
        };
    }

    private static String textOf(Node row, String name) {
        Node value = row.member(name);
        return value == null || value.isContainer() ? "" : value.text();
    }

    private @Nullable Document next() throws IOException {
        if (body == null) {
            body = connection.openLines();
        }
        while (true) {
            boolean terminated = readLine(body);
            if (line.size() > 0) {
                return parse(terminated);
            } else if (!terminated) {
                return null;
            }
        }
    }

    /** Reads the next line, without its leading white space. False if the response ended before a line feed. */
    private boolean readLine(InputStream in) throws IOException {
        line.reset();
        while (limit >= 0) {
            while (line.size() == 0 && position < limit && " \t\r".indexOf(buffer[position]) >= 0) {
                position++;
            }
            int start = position;
            while (position < limit && buffer[position] != '\n') {
                position++;
            }
            settings.limits().checkSize((long) line.size() + position - start);
            line.write(buffer, start, position - start);
            if (position++ < limit) {
                return true;
            }
            position = 0;
            limit = in.read(buffer);
        }
        return false;
    }

    private Document parse(boolean terminated) {
        try {
            return Document.of(line.toByteArray(), settings.limits());
        } catch (InvalidJsonException bad) {
            throw terminated
                    ? new PjsException(Kind.PROTOCOL, "row " + (rows + 1) + " is not JSON: " + bad.problem(), bad)
                    : new PjsException(Kind.TRUNCATED, "the answer ended within row " + (rows + 1), bad);
        }
    }

    /**
     * A server that aborts a record stream writes the reason in an unterminated last line. If there is one, it is
     * reported in place of the transfer error.
     */
    private PjsException preferServerError(PjsException failure) {
        String last = line.size() > ErrorResponses.MAX_BODY_BYTES ? "" : line.toString(StandardCharsets.UTF_8);
        try {
            Node reason = last.startsWith(ABORTED)
                    ? Document.of(last.substring(ABORTED.length())).root()
                    : null;
            return reason == null ? failure : PjsException.serverError("aborted", reason.text());
        } catch (InvalidJsonException cutShort) {
            return failure;
        }
    }
}
