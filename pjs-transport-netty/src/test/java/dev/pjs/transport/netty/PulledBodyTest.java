package dev.pjs.transport.netty;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.application.request.Problem;
import dev.pjs.application.transport.ByteSource;
import dev.pjs.transport.netty.connection.HttpListener;
import dev.pjs.transport.netty.http.Response;
import dev.pjs.transport.netty.http.Route;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A body of unknown length, from a source that the test feeds. */
@ExtendWith(NoLeaks.class)
class PulledBodyTest {
    private final Queue<String> script = new ConcurrentLinkedQueue<>();
    private final Semaphore closes = new Semaphore(0);
    private final AtomicLong endlessBytes = new AtomicLong();
    private volatile Runnable wake = () -> {};

    private final ByteSource source = new ByteSource() {
        @Override
        public int poll(ByteBuffer into) {
            String next = script.poll();
            if ("fail".equals(next)) {
                throw Problem.badRequest("line 2 is broken");
            } else if ("endless".equals(next)) {
                script.add(next);
                int count = into.remaining();
                into.put(new byte[count]);
                endlessBytes.addAndGet(count);
                return count;
            } else if (next == null || next.equals("end")) {
                return next == null ? 0 : END;
            }
            into.put(next.getBytes(UTF_8));
            return next.length();
        }

        @Override
        public void onReady(Runnable callback) {
            wake = callback;
        }

        @Override
        public void close() {
            closes.release();
        }
    };

    private final TestServer server = new TestServer();
    private final HttpListener listener = server.listen(Route.of(
            "GET",
            "/{kind}",
            request -> Response.pulled(
                    "text/plain", source, request.variables().get(0).equals("text"))));

    PulledBodyTest() throws IOException {}

    @AfterEach
    void theSourceIsClosedExactlyOnce() throws InterruptedException {
        closes.acquire();
        listener.close();
        server.close();
        assertThat(closes.availablePermits()).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "--http1.0, end", "--http1.1, end", "--http2-prior-knowledge, end",
        "--http1.0, fail", "--http1.1, fail", "--http2-prior-knowledge, fail"
    })
    void whatIsReadyArrivesAndOnlyAnEndLooksLikeOne(String version, String last) throws Exception {
        script.add("first\n");
        Process curl = Programs.start("curl", "-sN", "--compressed", version, listener.uri() + "/text");
        try (BufferedReader lines = curl.inputReader(UTF_8)) {
            assertThat(lines.readLine()).isEqualTo("first");
            script.add("second\n");
            wake.run();
            assertThat(lines.readLine()).isEqualTo("second");
            script.add(last);
            wake.run();

            assertThat(lines.readLine()).isNull();
            assertThat(curl.waitFor() == 0).isEqualTo(last.equals("end"));
        }
    }

    @ParameterizedTest
    @CsvSource({"text, gzip", "packed, ''"})
    void compressionCanBeDeclined(String kind, String coding) throws Exception {
        script.add("coding:");
        script.add("end");

        assertThat(Programs.run(
                        "curl",
                        "-s",
                        "--compressed",
                        "-H",
                        "Accept-Encoding: gzip",
                        "-w",
                        "%header{content-encoding}",
                        listener.uri() + "/" + kind))
                .isEqualTo("coding:" + coding);
    }

    @Test
    void headClosesTheSourceUnread() throws Exception {
        script.add("fail");

        assertThat(Programs.run("curl", "-sI", listener.uri() + "/text")).startsWith("HTTP/1.1 200");
    }

    @Test
    void aReaderThatLeavesHasCausedLittleToBePulled() throws Exception {
        script.add("endless");
        try (Socket reader = new Socket(listener.uri().getHost(), listener.uri().getPort())) {
            reader.getOutputStream().write("GET /text HTTP/1.1\r\nHost: test\r\n\r\n".getBytes(UTF_8));
            reader.getInputStream().skipNBytes(100_000);
        }
        closes.acquire();
        closes.release();

        assertThat(endlessBytes.get()).isBetween(90_000L, 16_000_000L);
    }
}
