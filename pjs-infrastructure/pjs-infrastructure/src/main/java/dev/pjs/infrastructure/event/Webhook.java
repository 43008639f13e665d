package dev.pjs.infrastructure.event;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pjs.application.request.Json;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.session.Event;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.security.GeneralSecurityException;
import java.time.Clock;
import java.time.Duration;
import java.util.HexFormat;
import java.util.UUID;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Posts signed events to one URL. It blocks while it retries; its queue in the event bus bounds the backlog. */
final class Webhook {
    private static final Logger LOG = LoggerFactory.getLogger(Webhook.class);
    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final long MAX_BACKOFF_MILLIS = 60_000;
    private static final String HMAC = "HmacSHA256";
    private static final int NO_RESPONSE = 0;

    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(TIMEOUT)
            .build();
    private final Settings settings;
    private final Clock clock;

    Webhook(Settings settings, Clock clock) {
        if (settings.get(Setting.WEBHOOK_SECRET).isEmpty()) {
            throw new IllegalArgumentException("webhook.secret: needed with webhook.url, to sign the events");
        }
        this.settings = settings;
        this.clock = clock;
    }

    /** Posts the JSON of an event, with retries. The event itself is only used to name a failure in the log. */
    void send(Event event, Json json) {
        String id = UUID.randomUUID().toString();
        String body = json.toString();
        long backoff = settings.get(Setting.WEBHOOK_BACKOFF).toMillis();
        try {
            int status = post(id, body);
            for (int attempt = 1; attempt < settings.get(Setting.WEBHOOK_ATTEMPTS) && isRetryable(status); attempt++) {
                Thread.sleep(backoff);
                backoff = Math.min(2 * backoff, MAX_BACKOFF_MILLIS);
                status = post(id, body);
            }
            if (status / 100 != 2) {
                LOG.warn(
                        "The webhook did not take a {}: {}",
                        event.getClass().getSimpleName(),
                        status == NO_RESPONSE ? "no answer" : status);
            }
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
        }
    }

    private static boolean isRetryable(int status) {
        return status == NO_RESPONSE || status == 408 || status == 429 || status >= 500;
    }

    private int post(String id, String body) throws InterruptedException {
        String timestamp = String.valueOf(clock.instant().getEpochSecond());
        HttpRequest request = HttpRequest.newBuilder(URI.create(settings.get(Setting.WEBHOOK_URL)))
                .timeout(TIMEOUT)
                .header("Content-Type", "application/json")
                .header("PJS-Event-Id", id)
                .header("PJS-Timestamp", timestamp)
                .header("PJS-Signature", "sha256=" + sign(id + '.' + timestamp + '.' + body))
                .POST(HttpRequest.BodyPublishers.ofString(body))
                .build();
        try {
            // The timeout ends with the headers, so the body is closed unread.
            HttpResponse<InputStream> response = client.send(request, HttpResponse.BodyHandlers.ofInputStream());
            response.body().close();
            return response.statusCode();
        } catch (IOException unreachable) {
            return NO_RESPONSE;
        }
    }

    private String sign(String text) {
        try {
            Mac mac = Mac.getInstance(HMAC);
            mac.init(new SecretKeySpec(settings.get(Setting.WEBHOOK_SECRET).getBytes(UTF_8), HMAC));
            return HexFormat.of().formatHex(mac.doFinal(text.getBytes(UTF_8)));
        } catch (GeneralSecurityException impossible) {
            throw new IllegalStateException("every JVM has " + HMAC, impossible);
        }
    }
}
