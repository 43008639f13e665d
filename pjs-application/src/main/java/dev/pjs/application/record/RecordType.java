package dev.pjs.application.record;

import dev.pjs.document.JsonData.JsonString;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The type of a record, which is its schema, or of a value in it. Every value may also be null or absent.
 *
 * <p>Records that are not structs have the one column {@code value}.
 */
public sealed interface RecordType {

    /** The types that have no parts. */
    enum Scalar implements RecordType {
        BOOLEAN,
        INT64,
        /** A number that a double gives back with every digit that it was written with. */
        DOUBLE,
        STRING,
        /** Any value, kept as its JSON text: for a column of mixed kinds, an empty object, or a huge number. */
        JSON;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * The types that are strings in JSON, and have a type of their own in Arrow and Parquet. A schema has them only if
     * they are asked for. Times are ISO 8601, and count microseconds unless the name says nanoseconds.
     */
    enum Logical implements RecordType {
        /** Such as {@code 2026-03-01}. */
        DATE,
        /** A time of day without a zone, such as {@code 09:30:00.25}. */
        TIME,
        TIME_NANOS,
        /** An instant, such as {@code 2026-03-01T09:30:00+01:00}. It is stored in UTC, without its offset. */
        TIMESTAMP,
        /** Holds the years 1678 to 2261. */
        TIMESTAMP_NANOS,
        /** A date and time without a zone, such as {@code 2026-03-01T09:30:00}. */
        LOCAL_TIMESTAMP,
        /** Holds the years 1678 to 2261. */
        LOCAL_TIMESTAMP_NANOS,
        UUID,
        /** Bytes, in Base64. */
        BINARY;

        /** Whether it counts nanoseconds. */
        public boolean isNanos() {
            return this == TIME_NANOS || this == TIMESTAMP_NANOS || this == LOCAL_TIMESTAMP_NANOS;
        }

        /** The same type in nanoseconds, or this one if it has no unit of time. */
        public Logical inNanos() {
            return switch (this) {
                case TIME -> TIME_NANOS;
                case TIMESTAMP -> TIMESTAMP_NANOS;
                case LOCAL_TIMESTAMP -> LOCAL_TIMESTAMP_NANOS;
                default -> this;
            };
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** An exact number of at most {@code precision} digits, {@code scale} of them after the point. */
    record Decimal(int precision, int scale) implements RecordType {
        /** The most digits that Arrow's and Parquet's common readers take. */
        public static final int MAX_PRECISION = 38;

        /** Checks that 0 &le; scale &le; precision, and that precision is from 1 to 38. */
        public Decimal {
            if (precision < 1 || precision > MAX_PRECISION || scale < 0 || scale > precision) {
                throw new IllegalArgumentException("decimal(" + precision + ", " + scale
                        + "): expected a precision from 1 to 38, and a scale from 0 to the precision");
            }
        }

        @Override
        public String toString() {
            return "decimal(" + precision + ", " + scale + ")";
        }
    }

    /** An array whose elements have one type. */
    record ListOf(RecordType element) implements RecordType {
        @Override
        public String toString() {
            return "list<" + element + ">";
        }
    }

    /** An object with these members and no others. */
    record Struct(List<Field> fields) implements RecordType {
        /** Checks that there is a field, since Parquet has no empty struct, and that no two have the same name. */
        public Struct {
            fields = List.copyOf(fields);
            if (fields.isEmpty()) {
                throw new IllegalArgumentException("a struct needs a field; an object without any has the type json");
            }
            Set<String> names = new HashSet<>();
            for (Field field : fields) {
                if (!names.add(field.name())) {
                    throw new IllegalArgumentException("a struct has the field \"" + field.name() + "\" twice");
                }
            }
        }

        /** A struct of these fields. */
        public static Struct of(Field... fields) {
            return new Struct(List.of(fields));
        }

        @Override
        public String toString() {
            return fields.stream().map(Field::toString).collect(Collectors.joining(", ", "struct<", ">"));
        }
    }

    /** A member of a struct. */
    record Field(String name, RecordType type) {
        /** Checks that UTF-8 can hold the name. */
        public Field {
            if (!MemberNames.fitsUtf8(name)) {
                throw new IllegalArgumentException(
                        "the field " + new JsonString(name) + " has half of a surrogate pair");
            }
        }

        @Override
        public String toString() {
            return name + ": " + type;
        }
    }
}
