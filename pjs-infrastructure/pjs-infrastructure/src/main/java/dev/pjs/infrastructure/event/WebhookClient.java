package dev.pjs.infrastructure.event;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.URLDecoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.nio.channels.UnresolvedAddressException;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateException;
import java.time.Clock;
import java.time.Duration;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Base64;
import java.util.HexFormat;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Makes one signed POST to the webhook's URL, and describes how it ended. Thread-safe. */
final class WebhookClient {
    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final String HMAC = "HmacSHA256";
    private static final int NO_RESPONSE = 0;

    /**
     * How an attempt ended.
     *
     * @param description for the log; it never has the URL, which may hold a secret
     * @param retryAfter how long the receiver asked to be left alone, or zero
     */
    record Result(int status, String description, Duration retryAfter) {
        boolean isSuccess() {
            return status / 100 == 2;
        }

        boolean isRetryable() {
            return status == NO_RESPONSE || status == 408 || status == 429 || status >= 500;
        }

        /** The value of the {@code status} label in metrics. */
        String label() {
            return status == NO_RESPONSE ? "none" : String.valueOf(status);
        }
    }

    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(TIMEOUT)
            .build();
    private final URI url;
    private final String secret;
    private final Clock clock;

    WebhookClient(URI url, String secret, Clock clock) {
        if (secret.isEmpty()) {
            throw new IllegalArgumentException("webhook.secret: needed with webhook.url, to sign the events");
        } else if (url.getPort() > 65_535) {
            throw new IllegalArgumentException("webhook.url: expected a port of at most 65535");
        }
        this.url = url;
        this.secret = secret;
        this.clock = clock;
    }

    Result post(String id, String body) throws InterruptedException {
        String timestamp = String.valueOf(clock.instant().getEpochSecond());
        HttpRequest.Builder request = HttpRequest.newBuilder(url)
                .timeout(TIMEOUT)
                .header("Content-Type", "application/json")
                .header("PJS-Event-Id", id)
                .header("PJS-Timestamp", timestamp)
                .header("PJS-Signature", "sha256=" + sign(id + '.' + timestamp + '.' + body))
                .POST(HttpRequest.BodyPublishers.ofString(body));
        if (url.getRawUserInfo() != null) {
            request.header("Authorization", basicCredentials(url.getRawUserInfo()));
        }
        try {
            // The timeout ends with the headers, so the body is closed unread.
            HttpResponse<InputStream> response =
                    client.send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
            response.body().close();
            Duration retryAfter = response.headers()
                    .firstValue("Retry-After")
                    .map(this::parseRetryAfter)
                    .orElse(Duration.ZERO);
            return new Result(response.statusCode(), "status " + response.statusCode(), retryAfter);
        } catch (IOException failure) {
            return new Result(NO_RESPONSE, describe(failure), Duration.ZERO);
        }
    }

    /** The JDK's client ignores the user and password of a URL. */
    private static String basicCredentials(String userInfo) {
        String pair = userInfo.contains(":") ? userInfo : userInfo + ':';
        String decoded = URLDecoder.decode(pair.replace("+", "%2B"), UTF_8);
        return "Basic " + Base64.getEncoder().encodeToString(decoded.getBytes(UTF_8));
    }

    /** Seconds or a date. Anything else counts as absent. */
    private Duration parseRetryAfter(String value) {
        if (value.matches("[0-9]{1,18}")) {
            return Duration.ofSeconds(Long.parseLong(value));
        }
        try {
            return Duration.between(
                    clock.instant(),
                    ZonedDateTime.parse(value, DateTimeFormatter.RFC_1123_DATE_TIME)
                            .toInstant());
        } catch (DateTimeParseException malformed) {
            return Duration.ZERO;
        }
    }

    private static String describe(IOException failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof CertificateException) {
                return "its certificate is not trusted (" + cause.getMessage() + ")";
            } else if (cause instanceof UnresolvedAddressException) {
                return "its host name cannot be resolved";
            }
        }
        if (failure instanceof HttpTimeoutException) {
            return "no answer within " + TIMEOUT.toSeconds() + " s";
        }
        return failure instanceof ConnectException ? "no connection could be made" : failure.toString();
    }

    private String sign(String text) {
        try {
            Mac mac = Mac.getInstance(HMAC);
            mac.init(new SecretKeySpec(secret.getBytes(UTF_8), HMAC));
            return HexFormat.of().formatHex(mac.doFinal(text.getBytes(UTF_8)));
        } catch (GeneralSecurityException impossible) {
            throw new IllegalStateException("every JVM has " + HMAC, impossible);
        }
    }
}
