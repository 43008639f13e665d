package dev.pjs.application.record;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Converts valid JSON numbers to Java numbers, and reports when that would lose digits. */
final class JsonNumbers {
    /** What {@link #shortInteger} answers for any other number. It has 19 digits, so it is no short integer itself. */
    static final long NOT_SHORT = Long.MIN_VALUE;

    /** An integer with this many digits always fits a long. */
    private static final int LONG_DIGITS = 18;

    /** An integer below this is always exact as a double. */
    private static final long SAFE_IN_DOUBLE = 1_000_000_000_000_000L;

    /** Longer numbers are not converted: the cost grows faster than the length, and no column type can hold them. */
    private static final int MAX_NUMBER_LENGTH = 400;

    private static final double[] POWERS_OF_TEN = {
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20
    };

    private JsonNumbers() {}

    /** The value of an integer of up to 18 digits, or {@link #NOT_SHORT}. */
    static long shortInteger(byte[] json, int from, int to) {
        int first = json[from] == '-' ? from + 1 : from;
        if (to - first > LONG_DIGITS) {
            return NOT_SHORT;
        }
        long value = 0;
        for (int i = first; i < to; i++) {
            int digit = json[i] - '0';
            if (digit < 0 || digit > 9) {
                return NOT_SHORT;
            }
            value = value * 10 + digit;
        }
        return first == from ? value : -value;
    }

    /** The exact value without trailing zeros, or null if it is far beyond every type of column. */
    static @Nullable BigDecimal exact(byte[] json, int from, int to) {
        if (to - from > MAX_NUMBER_LENGTH) {
            return null;
        }
        try {
            BigDecimal value =
                    new BigDecimal(new String(json, from, to - from, StandardCharsets.ISO_8859_1)).stripTrailingZeros();
            return value.scale() < -MAX_NUMBER_LENGTH || value.scale() > MAX_NUMBER_LENGTH ? null : value;
        } catch (NumberFormatException | ArithmeticException exponentOverflow) {
            return null;
        }
    }

    /** The nearest double, if printing it with as many digits gives the number back; else NaN. */
    static double toDouble(byte[] json, int from, int to) {
        int first = json[from] == '-' ? from + 1 : from;
        long digits = 0;
        int scale = 0;
        for (int i = first; i < to; i++) {
            if (json[i] == '.') {
                scale = to - i - 1;
            } else if (json[i] > '9' || digits >= 100 * SAFE_IN_DOUBLE || scale >= POWERS_OF_TEN.length) {
                return slowly(json, from, to);
            } else {
                digits = digits * 10 + (json[i] - '0');
            }
        }
        // With few digits both operands are exact, so the one division rounds correctly.
        double value = (double) digits / POWERS_OF_TEN[scale];
        if (digits >= SAFE_IN_DOUBLE) {
            value += shortfall(digits, value, POWERS_OF_TEN[scale]) / POWERS_OF_TEN[scale];
            if (Math.abs(shortfall(digits, value, POWERS_OF_TEN[scale])) > 0.499) {
                return slowly(json, from, to);
            }
        }
        return first == from ? value : -value;
    }

    /** {@code digits - value * ten}, without the rounding of the product, which the fused multiply-add recovers. */
    private static double shortfall(long digits, double value, double ten) {
        double product = value * ten;
        long whole = (long) product;
        return (double) (digits - whole) - (product - (double) whole) - Math.fma(value, ten, -product);
    }

    private static double slowly(byte[] json, int from, int to) {
        BigDecimal exact = exact(json, from, to);
        if (exact == null) {
            return Double.NaN;
        }
        double value = Double.parseDouble(new String(json, from, to - from, StandardCharsets.ISO_8859_1));
        if (Double.isInfinite(value)) {
            return Double.NaN;
        }
        BigDecimal held = new BigDecimal(value);
        boolean kept = held.round(new MathContext(exact.precision(), RoundingMode.HALF_EVEN))
                                .compareTo(exact)
                        == 0
                || held.round(new MathContext(exact.precision(), RoundingMode.HALF_UP))
                                .compareTo(exact)
                        == 0
                || BigDecimal.valueOf(value).compareTo(exact) == 0
                || isShortestOfPowerOfTwo(exact, held, value);
        return kept ? value : Double.NaN;
    }

    /**
     * The doubles below a power of two are closer together than those above it. So the nearest decimal of some length may
     * belong to the double below, and printers then choose the next decimal up: 2^-44 is 5.684341886080802e-14.
     */
    private static boolean isShortestOfPowerOfTwo(BigDecimal exact, BigDecimal held, double value) {
        BigDecimal above = held.round(new MathContext(exact.precision(), RoundingMode.UP));
        BigDecimal nearest = held.round(new MathContext(exact.precision(), RoundingMode.HALF_EVEN));
        return above.compareTo(exact) == 0 && Double.parseDouble(nearest.toString()) != value;
    }
}
