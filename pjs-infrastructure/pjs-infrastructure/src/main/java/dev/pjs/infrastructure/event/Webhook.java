package dev.pjs.infrastructure.event;

import dev.pjs.application.request.Json;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.infrastructure.event.WebhookClient.Result;
import dev.pjs.session.Event;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Delivers events to {@code webhook.url}. It blocks while it retries; its queue in the event bus bounds the backlog. */
final class Webhook {
    private static final Logger LOG = LoggerFactory.getLogger(Webhook.class);
    private static final Duration MAX_BACKOFF = Duration.ofMinutes(1);
    private static final Duration MAX_RETRY_AFTER = Duration.ofHours(1);

    /** Blocks the calling thread for a time. */
    interface Sleeper {
        void sleep(Duration time) throws InterruptedException;
    }

    private final Settings settings;
    private final WebhookClient client;
    private final Clock clock;
    private final Sleeper sleeper;
    private final MeterRegistry meters;
    private final Counter delivered;
    private final Counter failed;

    /** The end of the receiver's last {@code Retry-After}, which holds for every event. */
    private volatile Instant notBefore = Instant.EPOCH;

    Webhook(Settings settings, Clock clock, Sleeper sleeper, MeterRegistry meters) {
        this.settings = settings;
        this.client = new WebhookClient(
                URI.create(settings.get(Setting.WEBHOOK_URL)), settings.get(Setting.WEBHOOK_SECRET), clock);
        this.clock = clock;
        this.sleeper = sleeper;
        this.meters = meters;
        this.delivered = eventCounter(meters, "delivered");
        this.failed = eventCounter(meters, "failed");
    }

    /** Posts the JSON of an event, with retries. The event itself is only used to name a failure in the log. */
    void send(Event event, Json json) {
        String id = UUID.randomUUID().toString();
        String body = json.toString();
        Duration backoff = settings.get(Setting.WEBHOOK_BACKOFF);
        try {
            Result result = attempt(id, body, Duration.ZERO);
            for (int tries = 1; tries < settings.get(Setting.WEBHOOK_ATTEMPTS) && result.isRetryable(); tries++) {
                result = attempt(id, body, backoff);
                backoff = Collections.min(List.of(backoff.multipliedBy(2), MAX_BACKOFF));
            }
            if (result.isSuccess()) {
                delivered.increment();
            } else {
                failed.increment();
                LOG.warn("The webhook did not take a {}: {}", event.getClass().getSimpleName(), result.description());
            }
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
        }
    }

    private Result attempt(String id, String body, Duration backoff) throws InterruptedException {
        Duration wait = Collections.max(List.of(backoff, Duration.between(clock.instant(), notBefore)));
        if (!wait.isZero()) {
            sleeper.sleep(wait);
        }
        Timer.Sample timing = Timer.start(meters);
        Result result = client.post(id, body);
        timing.stop(Timer.builder("pjs.webhook.request.duration")
                .description("Attempts to post an event, by the receiver's status")
                .tag("status", result.label())
                .register(meters));
        if (result.isRetryable() && result.retryAfter().compareTo(Duration.ZERO) > 0) {
            notBefore = clock.instant().plus(Collections.min(List.of(result.retryAfter(), MAX_RETRY_AFTER)));
        }
        return result;
    }

    private static Counter eventCounter(MeterRegistry meters, String outcome) {
        return Counter.builder("pjs.webhook.events")
                .description("Events that the receiver took, or that were given up")
                .tag("outcome", outcome)
                .register(meters);
    }
}
