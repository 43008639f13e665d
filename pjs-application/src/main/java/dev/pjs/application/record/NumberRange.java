package dev.pjs.application.record;

import dev.pjs.application.record.RecordType.Decimal;
import dev.pjs.application.record.RecordType.Scalar;
import java.math.BigDecimal;

/** What the numbers of one column have in common, and so which type holds them all. */
final class NumberRange {
    private static final int DOUBLE_DIGITS = 15;
    private static final int LONG_DIGITS = 18;

    /** Whether all are spelled as integers: {@code 1.0} is not. */
    private boolean integers = true;

    private boolean fitLong = true;
    private boolean fitDouble = true;
    private int wholeDigits;
    private int scale;
    private int minScale = Integer.MAX_VALUE;
    private boolean exponents;

    void add(byte[] json, int from, int to) {
        int first = json[from] == '-' ? from + 1 : from;
        int point = to;
        boolean exponent = false;
        for (int i = first; i < to; i++) {
            point = json[i] == '.' ? i : point;
            exponent |= json[i] > '9';
        }
        integers &= point == to && !exponent;
        exponents |= exponent;
        minScale = Math.min(minScale, to - point - 1);
        if (fitDouble && (exponent || to - first > DOUBLE_DIGITS)) {
            fitDouble = !Double.isNaN(JsonNumbers.toDouble(json, from, to));
        }
        if (exponent || (point == to && to - first > LONG_DIGITS)) {
            BigDecimal exact = JsonNumbers.exact(json, from, to);
            fitLong &= exact != null && integers && exact.toBigInteger().bitLength() < Long.SIZE;
            widen(
                    exact == null ? Short.MAX_VALUE : exact.precision() - exact.scale(),
                    exact == null ? 0 : exact.scale());
        } else {
            widen(json[first] == '0' ? 0 : point - first, to - point - 1);
        }
    }

    private void widen(int before, int after) {
        wholeDigits = Math.max(wholeDigits, before);
        scale = Math.max(scale, after);
    }

    void merge(NumberRange other) {
        integers &= other.integers;
        fitLong &= other.fitLong;
        fitDouble &= other.fitDouble;
        exponents |= other.exponents;
        minScale = Math.min(minScale, other.minScale);
        widen(other.wholeDigits, other.scale);
    }

    /** Whether all are written with the same number of decimal places, as amounts of money are. */
    boolean haveFixedScale() {
        return !exponents && scale > 0 && minScale == scale;
    }

    /**
     * The narrowest decimal that holds them all, or json if none does.
     *
     * @param sampled whether more numbers may follow, for which it leaves room before the point
     */
    RecordType decimal(boolean sampled) {
        int precision = Math.max(1, wholeDigits + scale);
        if (precision > Decimal.MAX_PRECISION) {
            return Scalar.JSON;
        }
        return new Decimal(sampled ? Decimal.MAX_PRECISION : precision, scale);
    }

    RecordType type() {
        boolean fitDecimal = wholeDigits + scale <= Decimal.MAX_PRECISION;
        if (integers && fitLong) {
            return Scalar.INT64;
        } else if (fitDouble && !(integers && fitDecimal)) {
            return Scalar.DOUBLE;
        }
        return fitDecimal ? new Decimal(Decimal.MAX_PRECISION, scale) : Scalar.JSON;
    }
}
