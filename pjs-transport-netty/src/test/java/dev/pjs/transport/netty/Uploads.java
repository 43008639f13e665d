package dev.pjs.transport.netty;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;

/** The other ways in which a body can come. */
final class Uploads {
    private Uploads() {}

    static HttpResponse<String> chunked(TestServer server, String target, String body) throws Exception {
        return send(
                TestServer.HTTP_1,
                server.request(target)
                        .POST(BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(body.getBytes(UTF_8)))));
    }

    static HttpResponse<String> overHttp2(TestServer server, String target, String body) throws Exception {
        upgrade(server);
        return send(TestServer.HTTP_2, server.request(target).POST(BodyPublishers.ofString(body)));
    }

    /** Only a request without a body switches a connection to HTTP/2. */
    static void upgrade(TestServer server) throws Exception {
        if (send(TestServer.HTTP_2, server.request("/pjs/health")).version() != HttpClient.Version.HTTP_2) {
            throw new AssertionError("the connection did not switch to HTTP/2");
        }
    }

    static HttpResponse<String> gzipped(TestServer server, String target, String body) throws Exception {
        return coded(server, target, "gzip", gzip(body.getBytes(UTF_8)));
    }

    static HttpResponse<String> deflated(TestServer server, String target, String body) throws Exception {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new DeflaterOutputStream(bytes)) {
            out.write(body.getBytes(UTF_8));
        }
        return coded(server, target, "deflate", bytes.toByteArray());
    }

    static HttpResponse<String> coded(TestServer server, String target, String coding, byte[] body) throws Exception {
        return send(
                TestServer.HTTP_1,
                server.request(target, "Content-Encoding", coding).POST(BodyPublishers.ofByteArray(body)));
    }

    static byte[] gzip(byte[] plain) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(plain);
        }
        return bytes.toByteArray();
    }

    private static HttpResponse<String> send(HttpClient client, HttpRequest.Builder request) throws Exception {
        return client.send(request.build(), BodyHandlers.ofString());
    }
}
