package dev.pjs.infrastructure.record.binary;

import com.google.protobuf.Duration;
import com.google.protobuf.FieldMask;
import com.google.protobuf.Message;
import com.google.protobuf.Timestamp;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Parses the well-known types whose JSON form is a string. A method returns null if the text is not valid for its type.
 */
final class WellKnownTypes {
    private static final Instant FIRST = Instant.parse("0001-01-01T00:00:00Z");
    private static final Instant LAST = Instant.parse("9999-12-31T23:59:59.999999999Z");
    private static final long MAX_SECONDS = 315_576_000_000L;
    private static final Pattern DURATION = Pattern.compile("-?\\d{1,12}(\\.\\d{1,9})?s");

    /** RFC 3339, which unlike ISO 8601 requires the seconds, and the minutes of an offset. */
    private static final Pattern TIMESTAMP =
            Pattern.compile("(?i)\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d(\\.\\d{1,9})?(Z|[+-]\\d\\d:\\d\\d)");

    private static final Pattern CAPITAL = Pattern.compile("[A-Z]");

    private WellKnownTypes() {}

    static @Nullable Message timestamp(String text) {
        if (!TIMESTAMP.matcher(text).matches()) {
            return null;
        }
        try {
            Instant time = OffsetDateTime.parse(text).toInstant();
            return time.isBefore(FIRST) || time.isAfter(LAST)
                    ? null
                    : Timestamp.newBuilder()
                            .setSeconds(time.getEpochSecond())
                            .setNanos(time.getNano())
                            .build();
        } catch (DateTimeParseException other) {
            return null;
        }
    }

    static @Nullable Message duration(String text) {
        if (!DURATION.matcher(text).matches()) {
            return null;
        }
        BigDecimal seconds = new BigDecimal(text.substring(0, text.length() - 1));
        return Math.abs(seconds.longValue()) > MAX_SECONDS
                ? null
                : Duration.newBuilder()
                        .setSeconds(seconds.longValue())
                        .setNanos(seconds.remainder(BigDecimal.ONE)
                                .movePointRight(9)
                                .intValue())
                        .build();
    }

    static Message fieldMask(String text) {
        FieldMask.Builder mask = FieldMask.newBuilder();
        for (String path : text.split(",", -1)) {
            if (!path.isEmpty()) {
                mask.addPaths(CAPITAL.matcher(path)
                        .replaceAll(capital -> "_" + capital.group().toLowerCase(Locale.ROOT)));
            }
        }
        return mask.build();
    }
}
