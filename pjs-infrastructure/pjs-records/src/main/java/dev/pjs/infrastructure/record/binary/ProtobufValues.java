package dev.pjs.infrastructure.record.binary;

import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.EnumDescriptor;
import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import dev.pjs.application.record.RecordException;
import dev.pjs.application.record.RecordType.Scalar;
import dev.pjs.application.record.Row;
import dev.pjs.application.record.RowReader;
import dev.pjs.document.Document;
import dev.pjs.document.Node;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Converts the current row's JSON values to Protobuf scalars. A value that cannot be represented exactly is an error.
 */
final class ProtobufValues {
    private static final int MAX_QUOTED_CHARS = 40;

    /** A JSON number, with bounds on its digits and exponent so that parsing it is cheap. */
    private static final Pattern NUMBER = Pattern.compile("-?(0|[1-9]\\d{0,399})(\\.\\d{1,400})?([eE][+-]?\\d{1,3})?");

    private final RowReader reader = new RowReader(Scalar.JSON);
    private Row row = Row.of(0, Document.of("null"));
    private byte[] bytes = row.bytes();

    void moveTo(Row next) {
        row = next;
        bytes = next.bytes();
        reader.read(next);
    }

    RowReader reader() {
        return reader;
    }

    /** A member's name in UTF-8. */
    ByteBuffer nameBytes(Node member) {
        int from = member.entryStart() + 1;
        int to = member.start() - "\":".length();
        for (int i = from; i < to; i++) {
            if (bytes[i] == '\\') {
                return ByteBuffer.wrap(name(member).getBytes(StandardCharsets.UTF_8));
            }
        }
        return ByteBuffer.wrap(bytes, from, to - from);
    }

    /** A value for a field that is not a message. */
    Object scalar(Node json, FieldDescriptor field) {
        Node.Kind kind = json.kind();
        Object value = switch (field.getJavaType()) {
            case BOOLEAN -> kind == Node.Kind.BOOLEAN ? reader.bool(json) : null;
            case STRING -> kind == Node.Kind.STRING ? text(json) : null;
            case BYTE_STRING -> kind == Node.Kind.STRING ? base64(json.text()) : null;
            case INT, LONG -> json.isContainer() ? null : integer(json.text(), field);
            case FLOAT, DOUBLE -> json.isContainer() ? null : floatingPoint(json, field);
            case ENUM -> json.isContainer() ? null : enumValue(json, field.getEnumType());
            case MESSAGE -> throw new IllegalStateException(field + " is not a scalar");
        };
        if (value == null) {
            throw typeMismatch(json, "the " + typeOf(field));
        }
        return value;
    }

    /** A member's name as the key of a map. */
    Object key(Node member, FieldDescriptor field) {
        String name = name(member);
        Object key = switch (field.getJavaType()) {
            case STRING -> name;
            case BOOLEAN -> name.matches("true|false") ? Boolean.valueOf(name) : null;
            default -> integer(name, field);
        };
        // Two spellings of one number would become one key.
        if (key == null || (key instanceof Number && !name.matches("0|-?[1-9]\\d*"))) {
            throw error(member, "the name is not a key for the " + typeOf(field));
        }
        return key;
    }

    private static String typeOf(FieldDescriptor field) {
        return field.getType().name().toLowerCase(Locale.ROOT) + " field " + field.getFullName();
    }

    private String name(Node member) {
        return requireValidUnicode(member.name(), member);
    }

    String text(Node string) {
        return requireValidUnicode(string.text(), string);
    }

    private String requireValidUnicode(String text, Node node) {
        for (int i = 0; i < text.length(); i++) {
            if (Character.isSurrogate(text.charAt(i)) && !Character.isSupplementaryCodePoint(text.codePointAt(i++))) {
                throw error(node, "the text has half of a surrogate pair, which UTF-8 cannot hold");
            }
        }
        return text;
    }

    private static @Nullable ByteString base64(String text) {
        try {
            return ByteString.copyFrom(
                    Base64.getDecoder().decode(text.replace('-', '+').replace('_', '/')));
        } catch (IllegalArgumentException notBase64) {
            return null;
        }
    }

    private static @Nullable Object integer(String text, FieldDescriptor field) {
        BigInteger value = wholeNumber(text);
        boolean wide = field.getJavaType() == FieldDescriptor.JavaType.LONG;
        int bits = wide ? Long.SIZE : Integer.SIZE;
        boolean fits = value != null
                && switch (field.getType()) {
                    case UINT32, FIXED32, UINT64, FIXED64 -> value.signum() >= 0 && value.bitLength() <= bits;
                    default -> value.bitLength() < bits;
                };
        if (value == null || !fits) {
            return null;
        }
        return wide ? (Object) value.longValue() : (Object) value.intValue();
    }

    private static @Nullable BigInteger wholeNumber(String text) {
        if (!NUMBER.matcher(text).matches()) {
            return null;
        }
        BigDecimal number = new BigDecimal(text);
        return number.scale() <= 0 || number.stripTrailingZeros().scale() <= 0 ? number.toBigInteger() : null;
    }

    private @Nullable Object floatingPoint(Node json, FieldDescriptor field) {
        boolean wide = field.getJavaType() == FieldDescriptor.JavaType.DOUBLE;
        if (wide && json.kind() == Node.Kind.NUMBER) {
            return reader.float64(json);
        }
        String text = json.text();
        boolean special = text.equals("NaN") || text.equals("Infinity") || text.equals("-Infinity");
        if (!special && !NUMBER.matcher(text).matches()) {
            return null;
        }
        Number value = wide ? (Number) Double.valueOf(text) : (Number) Float.valueOf(text);
        return special || roundTrips(value, new BigDecimal(text)) ? value : null;
    }

    /** Whether the value, printed with as many digits as the source has, equals the source. */
    private static boolean roundTrips(Number value, BigDecimal source) {
        MathContext digits = new MathContext(source.stripTrailingZeros().precision(), RoundingMode.HALF_EVEN);
        return Double.isFinite(value.doubleValue())
                && (new BigDecimal(value.toString()).compareTo(source) == 0
                        || new BigDecimal(value.doubleValue()).round(digits).compareTo(source) == 0);
    }

    private static @Nullable EnumValueDescriptor enumValue(Node json, EnumDescriptor type) {
        if (json.kind() == Node.Kind.NULL) {
            return type.getFullName().equals("google.protobuf.NullValue") ? type.findValueByNumber(0) : null;
        }
        EnumValueDescriptor named = json.kind() == Node.Kind.STRING ? type.findValueByName(json.text()) : null;
        BigInteger number = named == null ? wholeNumber(json.text()) : null;
        if (number == null || number.bitLength() >= Integer.SIZE) {
            return named;
        }
        return type.isClosed()
                ? type.findValueByNumber(number.intValue())
                : type.findValueByNumberCreatingIfUnknown(number.intValue());
    }

    RecordException typeMismatch(Node value, String target) {
        String found = value.isObject() ? "an object" : value.isArray() ? "a list" : value.toString();
        if (found.length() > MAX_QUOTED_CHARS) {
            found = found.substring(0, found.offsetByCodePoints(MAX_QUOTED_CHARS, -1)) + "...";
        }
        return error(value, target + " cannot hold " + found);
    }

    RecordException error(Node value, String problem) {
        return new RecordException(row, value, problem);
    }
}
