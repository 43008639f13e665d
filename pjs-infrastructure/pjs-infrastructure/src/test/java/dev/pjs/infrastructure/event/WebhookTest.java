package dev.pjs.infrastructure.event;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.pjs.application.request.Json;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.session.SessionEvent.SessionActivated;
import dev.pjs.session.SessionId;
import dev.pjs.testing.Needs;
import dev.pjs.testing.TestClock;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WebhookTest {
    private static final InetSocketAddress ANY_PORT = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);

    private final TestClock clock = new TestClock();
    private final List<Duration> waits = new ArrayList<>();
    private final List<String> credentials = new CopyOnWriteArrayList<>();

    /** The receiver answers 429 with each of these, and after them 204. */
    private final Queue<String> retryAfters = new ConcurrentLinkedQueue<>();

    private HttpServer receiver;

    @BeforeEach
    void startReceiver() throws IOException {
        receiver = HttpServer.create(ANY_PORT, 0);
        receiver.createContext("/", exchange -> {
            credentials.add(exchange.getRequestHeaders().getFirst("Authorization"));
            exchange.getRequestBody().readAllBytes();
            String retryAfter = retryAfters.poll();
            if (retryAfter != null) {
                exchange.getResponseHeaders().set("Retry-After", retryAfter);
            }
            exchange.sendResponseHeaders(retryAfter == null ? 204 : 429, -1);
            exchange.close();
        });
        receiver.start();
    }

    @AfterEach
    void stopReceiver() {
        receiver.stop(0);
    }

    private void send(String userInfo, int attempts, int events) {
        Settings settings = Settings.DEFAULTS
                .with(
                        Setting.WEBHOOK_URL,
                        "http://" + userInfo + "127.0.0.1:"
                                + receiver.getAddress().getPort())
                .with(Setting.WEBHOOK_SECRET, "secret")
                .with(Setting.WEBHOOK_ATTEMPTS, String.valueOf(attempts));
        Webhook.Sleeper sleeper = time -> {
            waits.add(time);
            clock.advance(time);
        };
        Webhook webhook = new Webhook(settings, clock, sleeper, new SimpleMeterRegistry());
        for (int i = 0; i < events; i++) {
            webhook.send(new SessionActivated(SessionId.random(), Instant.EPOCH), Json.object());
        }
    }

    @Test
    void waitsForRetryAfterInSecondsOrAsADateUpToAnHour() {
        String date = DateTimeFormatter.RFC_1123_DATE_TIME.format(
                clock.instant().plusSeconds(120).atZone(ZoneOffset.UTC));
        retryAfters.addAll(List.of("30", date, "soon", "0", "999999999999999999"));

        send("", 6, 1);

        assertThat(waits).map(Duration::toSeconds).containsExactly(30L, 90L, 2L, 4L, 3600L);
    }

    @Test
    void retryAfterAlsoDelaysTheNextEvent() {
        retryAfters.add("30");

        send("", 1, 3);

        assertThat(waits).containsExactly(Duration.ofSeconds(30));
    }

    @ParameterizedTest
    @CsvSource({"user:pw, user:pw", "a%40b:c+d%3A%C3%A9, a@b:c+d:é", "token, token:"})
    void sendsTheCredentialsOfTheUrl(String userInfo, String decoded) {
        send(userInfo + '@', 1, 1);

        assertThat(credentials).containsExactly("Basic " + Base64.getEncoder().encodeToString(decoded.getBytes(UTF_8)));
    }

    @Test
    void namesAnUntrustedCertificate(@TempDir Path folder) throws Exception {
        for (String arguments : List.of(
                "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -keyout key -out cert",
                "pkcs12 -export -inkey key -in cert -passout pass:test -out store")) {
            List<String> command = new ArrayList<>(List.of(Needs.program("openssl")));
            command.addAll(List.of(arguments.split(" ")));
            assertThat(new ProcessBuilder(command)
                            .directory(folder.toFile())
                            .start()
                            .waitFor())
                    .isZero();
        }
        char[] password = "test".toCharArray();
        KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
        keys.init(KeyStore.getInstance(folder.resolve("store").toFile(), password), password);
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(keys.getKeyManagers(), null, null);
        HttpsServer secure = HttpsServer.create(ANY_PORT, 0);
        secure.setHttpsConfigurator(new HttpsConfigurator(tls));
        secure.start();
        try {
            URI url = URI.create(
                    "https://user:hidden@127.0.0.1:" + secure.getAddress().getPort() + "/hidden");

            assertThat(new WebhookClient(url, "secret", clock).post("id", "{}").description())
                    .startsWith("its certificate is not trusted (")
                    .doesNotContain("hidden");
        } finally {
            secure.stop(0);
        }
    }
}
