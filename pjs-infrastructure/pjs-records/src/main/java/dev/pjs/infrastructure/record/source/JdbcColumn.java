package dev.pjs.infrastructure.record.source;

import dev.pjs.application.record.RecordType;
import dev.pjs.application.record.RecordType.Decimal;
import dev.pjs.application.record.RecordType.ListOf;
import dev.pjs.application.record.RecordType.Logical;
import dev.pjs.application.record.RecordType.Scalar;
import dev.pjs.document.JsonData.JsonString;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.Base64;
import java.util.Locale;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** One column of a result set: its record type, from the metadata, and how its values are written as JSON. */
record JdbcColumn(int index, RecordType type, ValueReader reader) {
    /** PostgreSQL's driver gives the largest or smallest date for {@code infinity}. */
    private static final int MAX_YEAR = 999_999;

    private static final int MICROSECOND_DIGITS = 6;
    private static final int UNSIGNED_LONG_DIGITS = 20;

    interface ValueReader {
        /** The value as JSON, or null for SQL's null. */
        @Nullable
        String read(ResultSet row, int index) throws SQLException;
    }

    static JdbcColumn of(ResultSetMetaData columns, int index) throws SQLException {
        // Drivers report these types as others, such as an instant as a timestamp without a zone.
        String name = String.valueOf(columns.getColumnTypeName(index)).toLowerCase(Locale.ROOT);
        int sqlType = switch (name) {
            case "timestamptz", "datetimeoffset" -> Types.TIMESTAMP_WITH_TIMEZONE;
            case "timetz", "money", "year" -> Types.VARCHAR;
            default -> columns.getColumnType(index);
        };
        if (name.equals("uuid") || name.equals("uniqueidentifier")) {
            return new JdbcColumn(index, Logical.UUID, JdbcColumn::string);
        } else if (name.equals("json") || name.equals("jsonb")) {
            return new JdbcColumn(index, Scalar.JSON, ResultSet::getString);
        }
        int precision = columns.getPrecision(index);
        int scale = columns.getScale(index);
        return switch (sqlType) {
            case Types.BOOLEAN, Types.BIT ->
                sqlType == Types.BOOLEAN || precision == 1
                        ? new JdbcColumn(index, Scalar.BOOLEAN, (row, i) -> unlessNull(row.getBoolean(i), row))
                        : new JdbcColumn(index, Scalar.STRING, JdbcColumn::string);
            case Types.TINYINT, Types.SMALLINT, Types.INTEGER, Types.BIGINT ->
                sqlType == Types.BIGINT && name.contains("unsigned")
                        ? new JdbcColumn(index, new Decimal(UNSIGNED_LONG_DIGITS, 0), JdbcColumn::number)
                        : new JdbcColumn(index, Scalar.INT64, (row, i) -> unlessNull(row.getLong(i), row));
            case Types.REAL, Types.FLOAT, Types.DOUBLE -> new JdbcColumn(index, Scalar.DOUBLE, JdbcColumn::number);
            case Types.NUMERIC, Types.DECIMAL ->
                new JdbcColumn(
                        index, name.equals("decfloat") ? Scalar.JSON : decimal(precision, scale), JdbcColumn::number);
            case Types.DATE -> temporal(index, Logical.DATE, 0, LocalDate.class, DateTimeFormatter.ISO_LOCAL_DATE);
            case Types.TIME -> temporal(index, Logical.TIME, scale, LocalTime.class, DateTimeFormatter.ISO_LOCAL_TIME);
            case Types.TIMESTAMP ->
                temporal(
                        index,
                        Logical.LOCAL_TIMESTAMP,
                        scale,
                        LocalDateTime.class,
                        DateTimeFormatter.ISO_LOCAL_DATE_TIME);
            case Types.TIMESTAMP_WITH_TIMEZONE ->
                temporal(index, Logical.TIMESTAMP, scale, OffsetDateTime.class, DateTimeFormatter.ISO_OFFSET_DATE_TIME);
            case Types.BINARY, Types.VARBINARY, Types.LONGVARBINARY, Types.BLOB ->
                new JdbcColumn(index, Logical.BINARY, JdbcColumn::binary);
            case Types.ARRAY -> new JdbcColumn(index, new ListOf(elementType(name)), JdbcColumn::array);
            default -> new JdbcColumn(index, Scalar.STRING, JdbcColumn::string);
        };
    }

    String json(ResultSet row) throws SQLException {
        return Objects.requireNonNullElse(reader.read(row, index), "null");
    }

    /** A number without a declared precision, or with too many digits, is kept as its text. */
    private static RecordType decimal(int precision, int scale) {
        int digits = scale < 0 ? precision - scale : Math.max(precision, scale);
        return precision < 1 || digits > Decimal.MAX_PRECISION ? Scalar.JSON : new Decimal(digits, Math.max(0, scale));
    }

    /** The metadata gives only the name of an array's type, such as {@code _int4} or {@code integer array}. */
    private static RecordType elementType(String arrayName) {
        return switch (arrayName.replaceFirst("^_|(\\(\\d+\\))? array(\\[\\d+])?$", "")) {
            case "int2", "int4", "int8", "tinyint", "smallint", "integer", "bigint" -> Scalar.INT64;
            case "float4", "float8", "real", "double precision" -> Scalar.DOUBLE;
            case "bool", "boolean" -> Scalar.BOOLEAN;
            case "text", "varchar", "bpchar", "character", "character varying" -> Scalar.STRING;
            case "uuid" -> Logical.UUID;
            case "date" -> Logical.DATE;
            default -> Scalar.JSON;
        };
    }

    private static JdbcColumn temporal(
            int index, Logical type, int scale, Class<? extends TemporalAccessor> javaType, DateTimeFormatter format) {
        return new JdbcColumn(index, scale > MICROSECOND_DIGITS ? type.inNanos() : type, (row, i) -> {
            TemporalAccessor value = row.getObject(i, javaType);
            if (value == null) {
                return null;
            }
            // A stand-in for what java.time lacks, such as infinity or 24:00:00, must not pass for a real value.
            boolean standIn = value.isSupported(ChronoField.YEAR)
                    ? Math.abs(value.get(ChronoField.YEAR)) > MAX_YEAR
                    : value.equals(LocalTime.MAX);
            return standIn ? string(row, i) : '"' + format.format(value) + '"';
        });
    }

    private static @Nullable String unlessNull(Object primitive, ResultSet row) throws SQLException {
        return row.wasNull() ? null : primitive.toString();
    }

    private static @Nullable String number(ResultSet row, int index) throws SQLException {
        Object value = row.getObject(index);
        return value instanceof BigDecimal decimal ? decimal.toPlainString() : Objects.toString(value, null);
    }

    private static @Nullable String string(ResultSet row, int index) throws SQLException {
        String value = row.getString(index);
        return value == null ? null : new JsonString(value).toString();
    }

    private static @Nullable String binary(ResultSet row, int index) throws SQLException {
        byte[] value = row.getBytes(index);
        return value == null ? null : '"' + Base64.getEncoder().encodeToString(value) + '"';
    }

    private static @Nullable String array(ResultSet row, int index) throws SQLException {
        java.sql.Array array = row.getArray(index);
        if (array == null) {
            return null;
        }
        StringJoiner json = new StringJoiner(",", "[", "]");
        try (ResultSet elements = array.getResultSet()) {
            // The first column is the element's position.
            JdbcColumn element = of(elements.getMetaData(), 2);
            while (elements.next()) {
                json.add(element.json(elements));
            }
        } finally {
            array.free();
        }
        return json.toString();
    }
}
