package dev.pjs.application.record;

import dev.pjs.application.record.RecordType.Decimal;
import dev.pjs.application.record.RecordType.Field;
import dev.pjs.application.record.RecordType.Logical;
import dev.pjs.application.record.RecordType.Scalar;
import dev.pjs.application.record.RecordType.Struct;
import dev.pjs.document.Document;
import dev.pjs.document.Node;
import dev.pjs.internal.Swar;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Reads rows by a schema, for a writer of columns. A value is given exactly, or refused with a {@link RecordException}
 * that names row and field. One for each writer; the arrays and buffers that it returns are used again.
 *
 * <pre>{@code
 * Node[] values = reader.read(row);        // one for each of reader.columns().fields()
 * if (values[0] != null) {
 *     long id = reader.int64(values[0]);
 * }
 * }</pre>
 */
public final class RowReader {
    private static final int MAX_QUOTED_LENGTH = 40;
    private static final int UNICODE_ESCAPE_LENGTH = 6;

    private final boolean wrapped;
    private final Struct columns;
    private final IdentityHashMap<Struct, StructFields> structs = new IdentityHashMap<>();
    private final StructFields top;
    private final LogicalParser parser = new LogicalParser();
    private Row row = Row.of(0, Document.of("null"));
    private byte[] bytes = row.bytes();
    private ByteBuffer view = ByteBuffer.wrap(bytes);

    /** A reader of records of this type. */
    public RowReader(RecordType schema) {
        wrapped = !(schema instanceof Struct);
        columns = schema instanceof Struct struct ? struct : Struct.of(new Field("value", schema));
        top = new StructFields(columns);
    }

    /** The schema's fields, or the one column {@code value} if it is not a struct. */
    public Struct columns() {
        return columns;
    }

    /** Moves to a row, and gives the value of each column: null where it is null or absent. */
    public @Nullable Node[] read(Row next) {
        row = next;
        bytes = next.bytes();
        Node record = next.json();
        if (!wrapped && isNull(record)) {
            Arrays.fill(top.values, null);
            return top.values;
        } else if (!wrapped) {
            return fill(top, record);
        }
        top.values[0] = isNull(record) ? null : record;
        return top.values;
    }

    /** The value of each field of a struct: null where it is null or absent. Of repeated names, the last counts. */
    public @Nullable Node[] fields(Node value, Struct type) {
        return fill(structs.computeIfAbsent(type, StructFields::new), value);
    }

    private @Nullable Node[] fill(StructFields slots, Node object) {
        if (!object.isObject()) {
            throw misfit(object, "an object");
        }
        Arrays.fill(slots.values, null);
        int field = -1;
        for (Node member = object.firstChild(); member != null; member = member.next()) {
            field = slots.names.find(member, bytes, field);
            if (field < 0) {
                throw new RecordException(row, member, "the schema has no such field");
            }
            slots.values[field] = isNull(member) ? null : member;
        }
        return slots.values;
    }

    /**
     * The first element of a list, if it has one. {@link Node#next} gives the others; test each with {@link #isNull}.
     */
    public @Nullable Node firstElement(Node value) {
        if (!value.isArray()) {
            throw misfit(value, "a list");
        }
        return value.firstChild();
    }

    /** Whether a value of the current row is {@code null}. */
    public boolean isNull(Node value) {
        return bytes[value.start()] == 'n';
    }

    /** A boolean. */
    public boolean bool(Node value) {
        if (value.kind() != Node.Kind.BOOLEAN) {
            throw misfit(value, Scalar.BOOLEAN);
        }
        return bytes[value.start()] == 't';
    }

    /** A whole number that a long holds, however it is spelled. */
    public long int64(Node value) {
        long quick = JsonNumbers.shortInteger(bytes, value.start(), value.end());
        if (quick != JsonNumbers.NOT_SHORT) {
            return quick;
        }
        try {
            return exact(value, Scalar.INT64).longValueExact();
        } catch (ArithmeticException e) {
            throw misfit(value, Scalar.INT64);
        }
    }

    /** A number that a double gives back with every digit that it was written with. */
    public double float64(Node value) {
        double number =
                value.kind() == Node.Kind.NUMBER ? JsonNumbers.toDouble(bytes, value.start(), value.end()) : Double.NaN;
        if (Double.isNaN(number)) {
            throw misfit(value, Scalar.DOUBLE);
        }
        return number;
    }

    /** A number with exactly the type's scale, and at most its precision. */
    public BigDecimal decimal(Node value, Decimal type) {
        BigDecimal number = exact(value, type);
        int wholeDigits = number.signum() == 0 ? 0 : number.precision() - number.scale();
        if (number.scale() > type.scale() || wholeDigits > type.precision() - type.scale()) {
            throw misfit(value, type);
        }
        return number.setScale(type.scale());
    }

    private BigDecimal exact(Node value, RecordType type) {
        BigDecimal number =
                value.kind() == Node.Kind.NUMBER ? JsonNumbers.exact(bytes, value.start(), value.end()) : null;
        if (number == null) {
            throw misfit(value, type);
        }
        return number;
    }

    /** A string's text in UTF-8, from the position to the limit of a heap buffer that is valid until the next call. */
    public ByteBuffer string(Node value) {
        if (bytes[value.start()] != '"') {
            throw misfit(value, Scalar.STRING);
        }
        return nextEscape(value.start(), value.end()) < value.end()
                ? unescaped(value)
                : lend(value.start() + 1, value.end() - 1);
    }

    private int nextEscape(int from, int to) {
        return Swar.find(bytes, from, to, '\\');
    }

    /**
     * A date as days since 1970, a time as its units since midnight, or a timestamp as its units since 1970.
     *
     * @param type any but {@code UUID} and {@code BINARY}
     */
    public long temporal(Node value, Logical type) {
        parse(value, type);
        if (type.isNanos() ? !parser.fitsNanos() : parser.needsNanos()) {
            throw misfit(value, type);
        }
        return parser.count(type);
    }

    /** The 16 bytes of a UUID, most significant first. */
    public byte[] uuid(Node value) {
        parse(value, Logical.UUID);
        return parser.uuidBytes();
    }

    private void parse(Node value, Logical type) {
        if (value.kind() != Node.Kind.STRING) {
            throw misfit(value, type);
        }
        Logical form = parser.parse(bytes, value.start() + 1, value.end() - 1);
        if (form == null) {
            // Some writers escape a plus sign.
            byte[] unescaped = value.text().getBytes(StandardCharsets.UTF_8);
            form = parser.parse(unescaped, 0, unescaped.length);
        }
        if (form == null || form.inNanos() != type.inNanos()) {
            throw misfit(value, type);
        }
    }

    /** The bytes that a string in Base64 stands for. */
    public byte[] binary(Node value) {
        if (value.kind() != Node.Kind.STRING) {
            throw misfit(value, Logical.BINARY);
        }
        try {
            return Base64.getDecoder().decode(value.text());
        } catch (IllegalArgumentException notBase64) {
            throw misfit(value, Logical.BINARY);
        }
    }

    private ByteBuffer unescaped(Node value) {
        try {
            return StandardCharsets.UTF_8
                    .newEncoder()
                    .encode(CharBuffer.wrap(value.text().toCharArray()));
        } catch (CharacterCodingException e) {
            throw new RecordException(row, value, "the string has half of a surrogate pair, which UTF-8 cannot hold");
        }
    }

    /**
     * Any value's JSON in UTF-8, in a buffer that is valid until the next call, as with {@link #string}. The escape of
     * half a surrogate pair is refused, because readers refuse a whole file whose JSON column has one.
     */
    public ByteBuffer json(Node value) {
        int end = value.end();
        for (int i = nextEscape(value.start(), end); i < end; i = nextEscape(i + 2, end)) {
            char unit = escapedUnit(i);
            if (Character.isHighSurrogate(unit) && Character.isLowSurrogate(escapedUnit(i + UNICODE_ESCAPE_LENGTH))) {
                i += UNICODE_ESCAPE_LENGTH;
            } else if (Character.isSurrogate(unit)) {
                throw new RecordException(
                        row, value, "the value has half of a surrogate pair, which UTF-8 cannot hold");
            }
        }
        return lend(value.start(), end);
    }

    /** The UTF-16 unit of the Unicode escape at an offset within a string, or 0 if there is none. */
    private char escapedUnit(int at) {
        return bytes[at] == '\\' && bytes[at + 1] == 'u'
                ? (char) HexFormat.fromHexDigits(new String(bytes, at + 2, 4, StandardCharsets.US_ASCII))
                : 0;
    }

    @SuppressWarnings("ByteBufferBackingArray") // the view wraps a whole array
    private ByteBuffer lend(int from, int to) {
        if (view.array() != bytes) {
            view = ByteBuffer.wrap(bytes);
        }
        return view.limit(to).position(from);
    }

    private RecordException misfit(Node value, Object expected) {
        String found = value.isObject() ? "an object" : value.isArray() ? "a list" : value.toString();
        if (found.length() > MAX_QUOTED_LENGTH) {
            found = found.substring(0, found.offsetByCodePoints(MAX_QUOTED_LENGTH, -1)) + "...";
        }
        return new RecordException(row, value, "the schema has " + expected + ", which cannot hold " + found);
    }

    private static final class StructFields {
        final MemberNames names = new MemberNames();
        final @Nullable Node[] values;

        StructFields(Struct struct) {
            struct.fields().forEach(field -> names.add(field.name()));
            values = new Node[names.size()];
        }
    }
}
