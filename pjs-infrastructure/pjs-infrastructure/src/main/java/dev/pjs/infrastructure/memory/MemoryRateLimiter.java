package dev.pjs.infrastructure.memory;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.pjs.application.request.RateLimiter;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import io.github.bucket4j.Bucket;
import io.github.bucket4j.TimeMeter;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** A token bucket for each of the most recently seen clients. */
@Singleton
final class MemoryRateLimiter implements RateLimiter {
    private static final int MAX_CLIENTS = 20_000;

    private final LoadingCache<String, Bucket> buckets;

    @Inject
    MemoryRateLimiter(Settings settings, Clock clock) {
        int burst = settings.get(Setting.RATE_BURST);
        int perSecond = settings.get(Setting.RATE_PER_SECOND);
        TimeMeter time = new TimeMeter() {
            @Override
            public long currentTimeNanos() {
                return TimeUnit.MILLISECONDS.toNanos(clock.millis());
            }

            @Override
            public boolean isWallClockBased() {
                return true;
            }
        };
        buckets = Caffeine.newBuilder()
                .maximumSize(MAX_CLIENTS)
                .expireAfterAccess(Duration.ofSeconds(burst / perSecond + 1L)) // by then the bucket is full again
                .build(client -> Bucket.builder()
                        .addLimit(limit -> limit.capacity(burst).refillGreedy(perSecond, Duration.ofSeconds(1)))
                        .withCustomTimePrecision(time)
                        .build());
    }

    @Override
    public Duration admit(String client) {
        return Duration.ofNanos(
                buckets.get(client).tryConsumeAndReturnRemaining(1).getNanosToWaitForRefill());
    }
}
