package dev.pjs.bench.server;

import dev.pjs.Pjs;
import dev.pjs.bench.ChildServer;
import dev.pjs.bench.Workload;
import dev.pjs.frame.Plan;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLConnection;
import java.time.Duration;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;

/** What a server must send for a document. The frames are made here, and are checked to rebuild it. */
public final class ExpectedResponse {
    /** The document's frames. */
    public final Plan plan;

    private final Workload document;

    /** Throws unless the frames rebuild the document. */
    public ExpectedResponse(Workload document) throws IOException {
        Pjs pjs = Pjs.builder().rules(document.rules).build();
        document.check(pjs);
        this.document = document;
        this.plan = pjs.plan(document.json);
    }

    /** The path and query that ask for the frames as NDJSON. */
    public String target(ChildServer server) {
        return server.uriOf(document).getRawPath() + "?format=ndjson";
    }

    /** The frames as the server sends them in {@code gzip} or {@code identity}. Throws unless they decode to the right ones. */
    public byte[] wire(ChildServer server, String coding) throws IOException {
        URLConnection request =
                URI.create(server.uri() + target(server)).toURL().openConnection();
        request.setRequestProperty("Accept-Encoding", coding);
        try (InputStream body = request.getInputStream()) {
            byte[] wire = body.readAllBytes();
            byte[] decoded =
                    coding.equals("gzip") ? new GZIPInputStream(new ByteArrayInputStream(wire)).readAllBytes() : wire;
            if (!Arrays.equals(decoded, ndjson(plan))) {
                throw new IOException("the server sent other frames for " + document.name);
            }
            return wire;
        }
    }

    /** Requests the skeleton repeatedly, so that the JIT compiles the server's request path. */
    public void warmUp(ChildServer server, Duration span) throws IOException {
        long start = System.nanoTime();
        String skeleton = target(server) + "&max_frames=0";
        // The first response is streamed while the cache entry is being filled, so it has no Content-Length.
        URI.create(server.uri() + skeleton).toURL().openStream().close();
        wire(server, "identity");
        while (System.nanoTime() - start < span.toNanos()) {
            try (Connection connection = new Connection(server.uri())) {
                connection.get(skeleton, "identity", piece -> {});
            }
        }
    }

    /** Encodes frames as NDJSON. */
    public static byte[] ndjson(Plan frames) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        frames.writeTo(out);
        return out.toByteArray();
    }
}
