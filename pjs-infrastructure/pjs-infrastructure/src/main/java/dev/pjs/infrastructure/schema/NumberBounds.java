package dev.pjs.infrastructure.schema;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pjs.application.record.RecordType;
import dev.pjs.application.record.RecordType.Decimal;
import dev.pjs.application.record.RecordType.Scalar;
import java.math.BigDecimal;
import java.math.BigInteger;

/**
 * What a schema says about the digits of its numbers.
 *
 * @param scale the most digits after the point
 * @param above the most digits before the point of a positive number
 * @param below the same of a negative number
 * @param widest the digits of the largest bound that is beyond a long, or 0 if there is none
 */
record NumberBounds(int scale, int above, int below, int widest) {
    private static final int UNBOUNDED = Short.MAX_VALUE;
    static final NumberBounds ANY = new NumberBounds(UNBOUNDED, UNBOUNDED, UNBOUNDED, 0);
    static final NumberBounds INTEGERS = new NumberBounds(0, UNBOUNDED, UNBOUNDED, 0);

    /** For a schema that allows no number. */
    static final NumberBounds NONE = new NumberBounds(0, 0, 0, 0);

    static NumberBounds of(JsonNode schema) {
        JsonNode step = schema.path("multipleOf");
        int scale = step.isNumber() ? Math.max(0, step.decimalValue().scale()) : UNBOUNDED;
        return new NumberBounds(scale, UNBOUNDED, UNBOUNDED, 0)
                .and(bound(schema.path("maximum"), 1, false))
                .and(bound(schema.path("exclusiveMaximum"), 1, true))
                .and(bound(schema.path("minimum"), -1, false))
                .and(bound(schema.path("exclusiveMinimum"), -1, true));
    }

    /** The bounds of one value of an {@code enum}. */
    static NumberBounds like(JsonNode number) {
        return number.isIntegralNumber() ? INTEGERS.and(bound(number, 1, false)) : ANY;
    }

    /** A bound from above has the sign 1, and one from below -1. */
    private static NumberBounds bound(JsonNode bound, int sign, boolean exclusive) {
        if (!bound.isNumber()) {
            return ANY;
        }
        BigDecimal value = bound.decimalValue().stripTrailingZeros();
        // All that is less than 1000 has three digits.
        boolean powerOfTen = exclusive
                && value.signum() == sign
                && value.unscaledValue().abs().equals(BigInteger.ONE);
        int digits = Math.min(UNBOUNDED, Math.max(0, value.precision() - value.scale() - (powerOfTen ? 1 : 0)));
        int allowed = value.signum() == sign ? digits : 0;
        boolean justPastLong =
                exclusive && value.compareTo(BigDecimal.valueOf(Long.MIN_VALUE).negate()) == 0 && sign > 0;
        return new NumberBounds(
                UNBOUNDED,
                sign > 0 ? allowed : UNBOUNDED,
                sign < 0 ? allowed : UNBOUNDED,
                bound.canConvertToLong() || justPastLong ? 0 : digits);
    }

    NumberBounds and(NumberBounds other) {
        return new NumberBounds(
                Math.min(scale, other.scale),
                Math.min(above, other.above),
                Math.min(below, other.below),
                Math.max(widest, other.widest));
    }

    NumberBounds or(NumberBounds other) {
        return new NumberBounds(
                Math.max(scale, other.scale),
                Math.max(above, other.above),
                Math.max(below, other.below),
                Math.max(widest, other.widest));
    }

    /** The type of the numbers. With {@code ownPrecision}, a decimal has no more digits than its bounds need. */
    RecordType type(boolean ownPrecision) {
        int precision = Math.max(above, below) + scale;
        if (scale >= Decimal.MAX_PRECISION && precision > Decimal.MAX_PRECISION) {
            return Scalar.DOUBLE;
        } else if (scale == 0 && widest == 0) {
            return Scalar.INT64;
        } else if (precision <= Decimal.MAX_PRECISION) {
            return new Decimal(ownPrecision ? precision : Decimal.MAX_PRECISION, scale);
        }
        return widest + scale > Decimal.MAX_PRECISION ? Scalar.JSON : new Decimal(Decimal.MAX_PRECISION, scale);
    }
}
