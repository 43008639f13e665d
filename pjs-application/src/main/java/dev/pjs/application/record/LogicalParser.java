package dev.pjs.application.record;

import dev.pjs.application.record.RecordType.Logical;
import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Parses dates, times, timestamps and UUIDs from UTF-8. It is written by hand because detection tries every string of a
 * file, and {@code java.time} would decode each one and report each mismatch with an exception.
 */
final class LogicalParser {
    private static final int DATE_LENGTH = "2026-03-01".length();
    private static final int TIME_LENGTH = "09:30:00".length();
    private static final int UUID_LENGTH = 36;
    private static final int NANOS_PER_MICRO = 1000;
    private static final int NANOS_PER_SECOND = 1_000_000_000;
    private static final int SECONDS_PER_DAY = 86_400;

    /** The most whole seconds, either side of 1970, whose nanoseconds fit a long. */
    private static final long MAX_SECONDS_IN_NANOS = Long.MAX_VALUE / NANOS_PER_SECOND - 1;

    private byte[] text = new byte[0];
    private int position;
    private int end;
    private long seconds;
    private int nanos;
    private int offsetSeconds;

    /** Parses a text, and returns the type of its form, never in nanoseconds; or null if it has no such form. */
    @Nullable
    Logical parse(byte[] utf8, int from, int to) {
        text = utf8;
        position = from;
        end = to;
        seconds = 0;
        nanos = 0;
        offsetSeconds = 0;
        if (to - from < TIME_LENGTH) {
            return null;
        } else if (utf8[from + 2] == ':') {
            return time() && position == end ? Logical.TIME : null;
        } else if (to - from == UUID_LENGTH && utf8[from + 8] == '-') {
            return uuid() ? Logical.UUID : null;
        } else if (to - from < DATE_LENGTH || !date()) {
            return null;
        } else if (position == end) {
            return Logical.DATE;
        } else if (!(skip('T') || skip('t') || skip(' ')) || !time()) {
            return null;
        } else if (position == end) {
            return Logical.LOCAL_TIMESTAMP;
        }
        return offset() && position == end ? Logical.TIMESTAMP : null;
    }

    boolean needsNanos() {
        return nanos % NANOS_PER_MICRO != 0;
    }

    boolean fitsNanos() {
        return Math.abs(seconds) <= MAX_SECONDS_IN_NANOS;
    }

    boolean hasOffset() {
        return offsetSeconds != 0;
    }

    /** The last value in the unit of a type that holds it: days, microseconds or nanoseconds. */
    long count(Logical type) {
        if (type == Logical.DATE) {
            return seconds / SECONDS_PER_DAY;
        }
        return type.isNanos()
                ? seconds * NANOS_PER_SECOND + nanos
                : seconds * (NANOS_PER_SECOND / NANOS_PER_MICRO) + nanos / NANOS_PER_MICRO;
    }

    private boolean date() {
        int year = digits(4);
        int month = skip('-') ? digits(2) : -1;
        int day = skip('-') ? digits(2) : -1;
        if (year < 0
                || month < 1
                || month > 12
                || day < 1
                || day > Month.of(month).length(Year.isLeap(year))) {
            return false;
        }
        seconds = LocalDate.of(year, month, day).toEpochDay() * SECONDS_PER_DAY;
        return true;
    }

    private boolean time() {
        int hour = digits(2);
        int minute = skip(':') ? digits(2) : -1;
        int second = skip(':') ? digits(2) : -1;
        if ((hour | minute | second) < 0 || hour > 23 || minute > 59 || second > 59) {
            return false;
        }
        seconds += hour * 3600L + minute * 60L + second;
        if (!skip('.')) {
            return true;
        }
        int first = position;
        for (int unit = NANOS_PER_SECOND / 10; unit > 0 && isDigit(position); unit /= 10) {
            nanos += unit * (text[position++] - '0');
        }
        return position > first;
    }

    /** Reads {@code Z}, {@code +01}, {@code +0100}, {@code +01:00} or {@code +00:53:28}. */
    private boolean offset() {
        if (skip('Z') || skip('z')) {
            return true;
        }
        int sign = skip('+') ? 1 : skip('-') ? -1 : 0;
        int hour = digits(2);
        int minute = skip(':') || position < end ? digits(2) : 0;
        int second = skip(':') ? digits(2) : 0;
        offsetSeconds = sign * (hour * 3600 + minute * 60 + second);
        seconds -= offsetSeconds;
        return sign != 0 && (hour | minute | second) >= 0 && hour <= 23 && minute <= 59 && second <= 59;
    }

    private boolean uuid() {
        for (int i = 0; i < UUID_LENGTH; i++) {
            byte c = text[position + i];
            boolean isHyphen = i == 8 || i == 13 || i == 18 || i == 23;
            if (isHyphen ? c != '-' : !HexFormat.isHexDigit(c)) {
                return false;
            }
        }
        return true;
    }

    /** The 16 bytes of the last value, which was a UUID. */
    byte[] uuidBytes() {
        byte[] bytes = new byte[16];
        for (int i = 0, at = position; i < bytes.length; i++, at += 2) {
            at += text[at] == '-' ? 1 : 0;
            bytes[i] = (byte) (HexFormat.fromHexDigit(text[at]) << 4 | HexFormat.fromHexDigit(text[at + 1]));
        }
        return bytes;
    }

    /** Reads a number of exactly so many digits, or returns -1. */
    private int digits(int count) {
        int value = 0;
        for (int i = 0; i < count; i++) {
            if (!isDigit(position)) {
                return -1;
            }
            value = value * 10 + text[position++] - '0';
        }
        return value;
    }

    private boolean isDigit(int at) {
        return at < end && text[at] >= '0' && text[at] <= '9';
    }

    private boolean skip(char wanted) {
        boolean found = position < end && text[position] == wanted;
        position += found ? 1 : 0;
        return found;
    }
}
