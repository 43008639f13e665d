package dev.pjs.bench.growth;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import dev.pjs.document.Document;
import dev.pjs.frame.Frame;
import dev.pjs.frame.FrameReader;
import dev.pjs.frame.Plan;
import dev.pjs.frame.Reassembler;
import dev.pjs.infrastructure.client.LiveDocument;
import dev.pjs.infrastructure.client.PjsClient;
import dev.pjs.infrastructure.client.PjsRequest;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;

/** One document, and the operations that are measured on it. A server on loopback replays its frames. */
final class GrowthCase implements AutoCloseable {
    private static final int CHUNK_BYTES = 64 << 10;
    private static final PjsClient CLIENT =
            PjsClient.builder().limits(Shape.LIMITS).retries(0).build();
    private static final ObjectMapper JACKSON = new ObjectMapper(JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(Shape.LIMITS.maxDepth())
                    .build())
            .build());

    static {
        // Otherwise the last chunk of a response may wait 40 ms for an acknowledgement.
        System.setProperty("sun.net.httpserver.nodelay", "true");
    }

    final byte[] json;
    final byte[] frames;

    private final HttpServer server;

    GrowthCase(byte[] json) throws IOException {
        this.json = json;
        frames = framesOf(json);
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            exchange.getResponseHeaders().set("Content-Type", "application/pjs+ndjson");
            exchange.sendResponseHeaders(200, frames.length);
            try (OutputStream body = exchange.getResponseBody()) {
                for (int at = 0; at < frames.length; at += CHUNK_BYTES) {
                    body.write(frames, at, Math.min(CHUNK_BYTES, frames.length - at));
                }
            }
        });
        server.start();
    }

    static byte[] framesOf(byte[] json) throws IOException {
        ByteArrayOutputStream frames = new ByteArrayOutputStream();
        Shape.PJS.plan(json).writeTo(frames);
        return frames.toByteArray();
    }

    /** The sender, the reassembler, the client and Jackson. Each returns the objects that it retains, for the heap measurement. */
    List<Callable<?>> jobs() {
        return List.of(this::send, this::reassemble, this::load, () -> JACKSON.readTree(json));
    }

    private Plan send() throws IOException {
        Plan plan = Shape.PJS.plan(json);
        plan.writeTo(OutputStream.nullOutputStream());
        return plan;
    }

    private Reassembler reassemble() throws IOException {
        Reassembler receiver = new Reassembler(Shape.LIMITS);
        FrameReader reader = new FrameReader(new ByteArrayInputStream(frames), Shape.LIMITS);
        for (Frame frame; (frame = reader.read()) != null; ) {
            receiver.accept(frame);
        }
        check(receiver.document());
        return receiver;
    }

    private LiveDocument load() throws InterruptedException {
        URI uri = URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/");
        CompletableFuture<Thread> reader = new CompletableFuture<>();
        LiveDocument live = CLIENT.load(PjsRequest.builder(uri)
                .onFrame((document, frame) -> reader.complete(Thread.currentThread()))
                .build());
        check(live.done().join());
        // A running server retains the document, which would distort the next heap measurement.
        reader.join().join();
        return live;
    }

    private void check(Document rebuilt) {
        if (!rebuilt.bytes().equals(ByteBuffer.wrap(json))) {
            throw new IllegalStateException("the frames do not rebuild the document");
        }
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
