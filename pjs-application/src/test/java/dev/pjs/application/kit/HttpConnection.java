package dev.pjs.application.kit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pjs.application.transport.Format;
import dev.pjs.document.Document;
import dev.pjs.document.Node;
import dev.pjs.frame.Frame;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Map;
import java.util.stream.Collectors;

/** A ready client for transports that speak NDJSON or Server-Sent Events over HTTP. */
public final class HttpConnection implements Connection {
    private final HttpResponse<InputStream> response;
    private final BufferedReader lines;
    private final String prefix;

    private HttpConnection(HttpResponse<InputStream> response, Format format) {
        this.response = response;
        this.lines = new BufferedReader(new InputStreamReader(response.body(), UTF_8));
        this.prefix = format.equals(Format.SSE) ? "data: " : "";
    }

    /** Sends a GET with the options as its query and the format in {@code Accept}. */
    public static Connection open(HttpClient client, String url, Map<String, String> options, Format format)
            throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(URI.create(url + '?' + query(options)))
                .header("Accept", format.mediaType())
                .build();
        return new HttpConnection(client.send(request, HttpResponse.BodyHandlers.ofInputStream()), format);
    }

    /** The options, percent-encoded. */
    public static String query(Map<String, String> options) {
        return options.entrySet().stream()
                .map(option -> option.getKey() + '=' + URLEncoder.encode(option.getValue(), UTF_8))
                .collect(Collectors.joining("&"));
    }

    @Override
    public String read() throws IOException {
        if (response.statusCode() != 200) {
            Node problem = Document.of(response.body().readAllBytes()).root();
            return Frame.error(
                            0,
                            problem.member("code").text(),
                            problem.member("detail").text())
                    .toString();
        }
        String line = lines.readLine();
        while (line != null && (line.isEmpty() || !line.startsWith(prefix))) {
            line = lines.readLine();
        }
        return line == null ? null : line.substring(prefix.length());
    }

    @Override
    public void close() throws IOException {
        response.body().close();
    }
}
