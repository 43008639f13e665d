package dev.pjs.transport.netty;

import static dev.pjs.transport.netty.TestServer.assertProblem;
import static dev.pjs.transport.netty.TestUpstream.JSON;
import static dev.pjs.transport.netty.TestUpstream.readLine;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.testing.Streams;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The pool, back-pressure, and an upstream that fails. */
@ExtendWith(NoLeaks.class)
class ProxyConnectionsTest {
    private static final int LARGE = 64 << 20;

    private final TestUpstream upstream = new TestUpstream();
    private TestServer proxy;

    @AfterEach
    void stop() throws IOException {
        proxy.close();
        upstream.close();
    }

    @Test
    void oneConnectionCarriesManyRequests() throws Exception {
        proxy = upstream.proxy("upstream.keep_alive=1h");
        upstream.handler = call -> {
            call.body();
            call.say(
                    call.line.contains("empty")
                            ? "HTTP/1.1 304 Same||"
                            : "HTTP/1.1 " + JSON + "|Content-Length: 2||[]");
        };

        String answers = proxy.converse("""
                GET /a HTTP/1.1
                Host: localhost

                GET /empty HTTP/1.1
                Host: localhost

                GET /a?format=sse HTTP/1.1
                Host: localhost

                POST /a HTTP/1.1
                Host: localhost
                Content-Length: 1

                xGET /a HTTP/1.0

                """);

        assertThat(answers.split("HTTP/1\\.. (200|304)", -1)).hasSize(6);
        assertThat(upstream.connections).hasSize(1);
    }

    @Test
    void anIdleConnectionIsGivenUp() throws Exception {
        proxy = upstream.proxy("upstream.keep_alive=1ms");
        CountDownLatch hungUp = new CountDownLatch(1);
        upstream.handler = call -> {
            call.answer("200 OK", "a");
            call.awaitHangUp();
            hungUp.countDown();
        };

        assertThat(proxy.get("/a").body()).isEqualTo("a");
        hungUp.await();
    }

    @ParameterizedTest
    @CsvSource({"GET, 200, 3", "POST, 502, 2"})
    void onlyAHarmlessRequestIsRepeatedWhenAPooledConnectionTurnsOutClosed(String method, int status, int calls)
            throws Exception {
        proxy = upstream.proxy("upstream.keep_alive=1h");
        upstream.handler = call -> {
            if (upstream.calls.size() == 2) {
                call.socket.close();
            }
            call.answer("200 OK", "");
        };

        assertThat(proxy.converse("GET /a HTTP/1.1\nHost: localhost\n\n" + method + " /a HTTP/1.0\n\n"))
                .contains("HTTP/1.0 " + status);
        assertThat(upstream.calls).hasSize(calls);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            GET /a HTTP/1.1||                            ; Content-Length: 1||aHTTP/1.1 200 OK|Content-Length: 6||secret
            GET /a HTTP/1.1||                            ; Content-Length: 1||aHTTP/1.1 200 OK|Secret: secret|X
            HEAD /a HTTP/1.1||                           ; Content-Length: 6||
            GET /a HTTP/1.1|Content-Length: 1||x         ; Content-Length: 0||
            GET /a HTTP/1.1|Authorization: NTLM abc||    ; Content-Length: 0||
            GET /a HTTP/1.1||                            ; Connection: close|Content-Length: 0||
            """)
    void aConnectionThatMightHoldAnothersAnswerIsNotUsedAgain(String request, String answer) throws Exception {
        proxy = upstream.proxy("upstream.keep_alive=1h");
        upstream.handler = call -> {
            call.body();
            call.say("HTTP/1.1 200 OK|" + (call.line.endsWith("/a") ? answer : "Content-Length: 4||mine"));
        };

        assertThat(proxy.converse(
                        request.replaceFirst("\\|", "|Host: localhost|").replace('|', '\n') + "GET /b HTTP/1.0\n\n"))
                .endsWith("mine")
                .doesNotContain("secret");
        assertThat(upstream.connections).hasSize(2);
    }

    @Test
    void usersOfOneAddressEachGetTheirOwn() {
        proxy = upstream.proxy();
        upstream.handler = call ->
                call.answer(JSON + "|ETag: \"same\"|Cache-Control: max-age=99", "[" + call.headers.get("Cookie") + "]");

        List<CompletableFuture<HttpResponse<String>>> answers = IntStream.range(0, 60)
                .mapToObj(user -> TestServer.HTTP_1.sendAsync(
                        proxy.request("/me?format=ndjson", "Cookie", Integer.toString(user))
                                .build(),
                        BodyHandlers.ofString()))
                .toList();

        for (int user = 0; user < answers.size(); user++) {
            assertThat(answers.get(user).join().body().lines())
                    .isEqualTo(Streams.lines(Streams.auto("[" + user + "]")));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            ''                                                                  ; upstream_closed  ; without an answer
            HTTP/1.1 200 OK|Content-Ty                                          ; upstream_closed  ; without an answer
            HTTP/1.1 200 OK|Content-Type: application/json|Content-Length: 9||[ ; upstream_closed  ; in the middle
            SSH-2.0-Something||                                                 ; upstream_invalid ; not valid HTTP
            HTTP/1.1 200 OK|Transfer-Encoding: gzip||                           ; upstream_invalid ; not valid HTTP
            HTTP/1.1 101 Switching|Upgrade: websocket||                         ; upstream_invalid ; not valid HTTP
            """)
    void aBrokenAnswerIsA502ThatSaysWhy(String said, String code, String detail) throws Exception {
        proxy = upstream.proxy();
        upstream.handler = call -> {
            call.say(said);
            call.socket.close();
        };

        assertProblem(proxy.get("/a?format=ndjson"), 502, code, detail);
    }

    @Test
    void soIsAnUpstreamThatIsDown() throws Exception {
        proxy = upstream.proxy("upstream.max_requests=1");
        upstream.close();

        assertProblem(proxy.get("/a"), 502, "upstream_unreachable", "refused");
        assertProblem(proxy.post("/a", "x".repeat(200_000)), 502, "upstream_unreachable", "refused");
    }

    @Test
    void silenceIsA504OrBreaksTheTransferOff() throws Exception {
        proxy = upstream.proxy("upstream.timeout=700ms", "upstream.stream_timeout=50ms");
        upstream.handler = call ->
                call.say(call.line.endsWith("/mute") ? "" : "HTTP/1.1 " + JSON + "|Transfer-Encoding: chunked||1|[|");

        assertProblem(
                proxy.get("/mute"), 504, "upstream_timeout", "did not answer: the limit is 700 ms (upstream.timeout)");
        assertProblem(proxy.get("/half?format=ndjson"), 504, "upstream_timeout", "(upstream.timeout)");
        assertThatThrownBy(() -> proxy.get("/half")).isInstanceOf(IOException.class);
    }

    @Test
    void oneRequestTooManyIsRefusedAndAClientThatLeavesFreesItsPlace() throws Exception {
        proxy = upstream.proxy("upstream.max_requests=1");
        CountDownLatch hungUp = new CountDownLatch(1);
        upstream.handler = call -> {
            call.awaitHangUp();
            hungUp.countDown();
        };
        try (Socket first = proxy.raw("GET /a HTTP/1.1\nHost: localhost\n\n")) {
            upstream.calls.take();
            assertProblem(proxy.get("/b"), 503, "unavailable", "the limit is 1 (upstream.max_requests)");
            first.shutdownOutput();
            hungUp.await();
        }
        upstream.handler = call -> call.answer("200 OK", "b");

        assertThat(proxy.get("/b").body()).isEqualTo("b");
    }

    @Test
    void aBodyThatIsCutOrMalformedNeverLooksWholeToTheUpstream() throws Exception {
        proxy = upstream.proxy();
        CompletableFuture<Object> body = new CompletableFuture<>();
        upstream.handler = call -> {
            try {
                body.complete(call.body());
            } catch (IOException cut) {
                body.complete(cut);
            }
        };
        try (Socket client = proxy.raw("POST /a HTTP/1.1\nHost: localhost\nTransfer-Encoding: chunked\n\n1\na\n")) {
            upstream.calls.take();
            client.getOutputStream().write("nonsense\r\n".getBytes(UTF_8));

            assertThat(readLine(client.getInputStream())).contains(" 400 ");
        }
        assertThat(body.get()).isInstanceOf(IOException.class);
    }

    @Test
    void anAnswerThatComesBeforeTheBodyHasGoneIsPassedOn() throws Exception {
        proxy = upstream.proxy();
        upstream.handler = call -> {
            call.answer("413 Too Large|Connection: close", "no");
            call.awaitHangUp();
        };
        try (Socket client = proxy.raw("PUT /a HTTP/1.1\nHost: localhost\nContent-Length: 5000000\n\n")) {
            client.getOutputStream().write(new byte[5_000_000]);

            assertThat(new String(client.getInputStream().readAllBytes(), UTF_8))
                    .startsWith("HTTP/1.1 413")
                    .endsWith("no");
        }
    }

    /** The writer may be ahead of a slow reader by what the sockets between them hold, and no more. */
    @ParameterizedTest
    @CsvSource({"upload", "download"})
    void theSlowerSideSetsThePace(String direction) throws Exception {
        proxy = upstream.proxy();
        boolean up = direction.equals("upload");
        AtomicLong written = new AtomicLong();
        CompletableFuture<Long> lead = new CompletableFuture<>();
        upstream.handler = call -> {
            if (up) {
                lead.complete(readSlowly(call.in, written));
            } else {
                call.say("HTTP/1.1 200 OK|Content-Length: " + LARGE + "||");
                write(call.socket.getOutputStream(), written);
            }
        };
        try (Socket client =
                proxy.raw("PUT /a HTTP/1.1\nHost: localhost\nContent-Length: " + (up ? LARGE : 0) + "\n\n")) {
            if (up) {
                write(client.getOutputStream(), written);
            } else {
                lead.complete(readSlowly(client.getInputStream(), written));
            }
            assertThat(lead.get()).isLessThan(LARGE * 3 / 4);
        }
    }

    @Test
    void anHttpsUpstreamMustHaveATrustedCertificateForItsName(@TempDir Path folder) throws Exception {
        String pem = folder.resolve("cert.pem").toString();
        String key = folder.resolve("key.pem").toString();
        Path store = folder.resolve("store.p12");
        Programs.run(
                "openssl",
                ("req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test"
                                + " -addext subjectAltName=DNS:localhost -keyout " + key + " -out " + pem)
                        .split(" ", -1));
        Programs.run(
                "openssl",
                "pkcs12",
                "-export",
                "-in",
                pem,
                "-inkey",
                key,
                "-out",
                store.toString(),
                "-passout",
                "pass:test");
        KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
        keys.init(KeyStore.getInstance(store.toFile(), "test".toCharArray()), "test".toCharArray());
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(keys.getKeyManagers(), null, null);

        try (TestUpstream secure = new TestUpstream(tls.getServerSocketFactory())) {
            String byAddress = "upstream.url=" + secure.url().replace("http:", "https:");
            String byName = byAddress.replace("127.0.0.1", "localhost");
            proxy = new TestServer(byName, "upstream.certificates=" + pem, "upstream.keep_alive=1h");
            assertThat(proxy.converse("GET /a HTTP/1.1\nHost: localhost\n\nPUT /a HTTP/1.0\nContent-Length: 2\n\nhi"))
                    .endsWith("hi");
            assertThat(secure.connections).hasSize(1);

            try (TestServer untrusting = new TestServer(byName);
                    TestServer misnamed = new TestServer(byAddress, "upstream.certificates=" + pem)) {
                assertProblem(untrusting.get("/a"), 502, "upstream_tls", "not trusted");
                assertProblem(misnamed.get("/a"), 502, "upstream_tls", "another name");
            }
            assertThat(secure.calls).hasSize(2);
        }
    }

    private static void write(OutputStream out, AtomicLong written) throws IOException {
        byte[] piece = new byte[1 << 20];
        while (written.get() < LARGE) {
            out.write(piece);
            written.addAndGet(piece.length);
        }
    }

    /** Stands still until the writer does, and returns how far that had come. Then reads all. */
    private static long readSlowly(InputStream in, AtomicLong written) throws IOException, InterruptedException {
        long lead;
        do {
            lead = written.get();
            Thread.sleep(300);
        } while (lead != written.get());
        in.skipNBytes(LARGE);
        return lead;
    }
}
