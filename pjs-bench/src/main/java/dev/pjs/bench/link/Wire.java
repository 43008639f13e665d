package dev.pjs.bench.link;

import java.math.BigDecimal;
import java.time.Duration;

/** A link's speed, which is the same both ways, and its round trip. */
record Wire(long bitsASecond, Duration roundTrip) {
    static final Wire SLOW = new Wire(1_600_000, Duration.ofMillis(150));
    static final Wire FAST = new Wire(20_000_000, Duration.ofMillis(40));
    static final Wire UNTHROTTLED = new Wire(Long.MAX_VALUE, Duration.ZERO);

    /** How long these bytes occupy the link. */
    long nanosFor(long bytes) {
        return Math.round(8e9 * bytes / bitsASecond);
    }

    @Override
    public String toString() {
        return BigDecimal.valueOf(bitsASecond, 6).stripTrailingZeros().toPlainString() + " Mbit/s, "
                + roundTrip.toMillis() + " ms round trip";
    }
}
