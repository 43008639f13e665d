package dev.pjs.bench.link;

import java.math.BigDecimal;
import java.time.Duration;

/** A link's speed, which is the same both ways, and its round trip. */
record LinkProfile(long bitsPerSecond, Duration roundTrip) {
    static final LinkProfile SLOW = new LinkProfile(1_600_000, Duration.ofMillis(150));
    static final LinkProfile FAST = new LinkProfile(20_000_000, Duration.ofMillis(40));
    static final LinkProfile UNTHROTTLED = new LinkProfile(Long.MAX_VALUE, Duration.ZERO);

    /** How long these bytes occupy the link. */
    long nanosFor(long bytes) {
        return Math.round(8e9 * bytes / bitsPerSecond);
    }

    @Override
    public String toString() {
        return BigDecimal.valueOf(bitsPerSecond, 6).stripTrailingZeros().toPlainString() + " Mbit/s, "
                + roundTrip.toMillis() + " ms round trip";
    }
}
