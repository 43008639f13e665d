package dev.pjs.infrastructure.record.source;

import com.fasterxml.jackson.core.JsonParser.NumberType;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonArrayFormatVisitor;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonBooleanFormatVisitor;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonFormatTypes;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonFormatVisitable;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonFormatVisitorWrapper;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonIntegerFormatVisitor;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonNumberFormatVisitor;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonObjectFormatVisitor;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonStringFormatVisitor;
import com.fasterxml.jackson.databind.ser.BeanPropertyWriter;
import dev.pjs.application.record.RecordType;
import dev.pjs.application.record.RecordType.Decimal;
import dev.pjs.application.record.RecordType.Field;
import dev.pjs.application.record.RecordType.ListOf;
import dev.pjs.application.record.RecordType.Logical;
import dev.pjs.application.record.RecordType.Scalar;
import dev.pjs.application.record.RecordType.Struct;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Derives a record schema from the JSON that Jackson writes for a Java type. It visits Jackson's serialisers, so
 * annotations and modules apply. Maps, polymorphic types and recursive types have no fixed columns, and become JSON
 * columns.
 */
final class JavaSchema extends JsonFormatVisitorWrapper.Base {
    /** A BigDecimal has no declared scale. This leaves 20 digits before the point. */
    private static final int SCALE = 18;

    private static final Map<Class<?>, Logical> LOGICAL_TYPES = Map.ofEntries(
            Map.entry(LocalDate.class, Logical.DATE),
            Map.entry(java.sql.Date.class, Logical.DATE),
            Map.entry(LocalTime.class, Logical.TIME),
            Map.entry(java.sql.Time.class, Logical.TIME),
            Map.entry(LocalDateTime.class, Logical.LOCAL_TIMESTAMP),
            Map.entry(Instant.class, Logical.TIMESTAMP),
            Map.entry(OffsetDateTime.class, Logical.TIMESTAMP),
            Map.entry(ZonedDateTime.class, Logical.TIMESTAMP),
            Map.entry(java.util.Date.class, Logical.TIMESTAMP),
            Map.entry(java.sql.Timestamp.class, Logical.TIMESTAMP),
            Map.entry(UUID.class, Logical.UUID),
            Map.entry(byte[].class, Logical.BINARY));

    private final boolean logicalTypes;
    private final @Nullable JavaSchema outer;
    private final JavaType javaType;
    private final List<Field> fields = new ArrayList<>();
    private RecordType type = Scalar.JSON;

    private JavaSchema(
            SerializerProvider serialisers, @Nullable JavaSchema outer, JavaType javaType, boolean logicalTypes) {
        super(serialisers);
        this.logicalTypes = logicalTypes;
        this.outer = outer;
        this.javaType = javaType;
    }

    static RecordType of(Class<?> type, ObjectMapper mapper, boolean logicalTypes) {
        SerializerProvider serialisers = mapper.getSerializerProviderInstance();
        JavaType javaType = mapper.constructType(type);
        try {
            return new JavaSchema(serialisers, null, javaType, logicalTypes)
                    .describe(serialisers.findValueSerializer(javaType, null));
        } catch (JsonMappingException failure) {
            throw new IllegalArgumentException(type.getName() + " has no schema: " + failure.getMessage(), failure);
        }
    }

    private RecordType describe(JsonFormatVisitable serialiser) throws JsonMappingException {
        // Jackson's serialisers report these two types as arrays, but write them as strings.
        if (javaType.hasRawClass(byte[].class) || javaType.hasRawClass(char[].class)) {
            return stringType(javaType);
        } else if (javaType.hasRawClass(Number.class) || getProvider().findTypeSerializer(javaType) != null) {
            return Scalar.JSON;
        }
        for (JavaSchema enclosing = outer; enclosing != null; enclosing = enclosing.outer) {
            if (enclosing.javaType.equals(javaType) && !javaType.isContainerType()) {
                return Scalar.JSON;
            }
        }
        serialiser.acceptJsonFormatVisitor(this, javaType);
        return fields.isEmpty() ? type : new Struct(fields);
    }

    private RecordType inner(JsonFormatVisitable serialiser, JavaType innerType) throws JsonMappingException {
        return new JavaSchema(getProvider(), this, innerType, logicalTypes).describe(serialiser);
    }

    @Override
    public @Nullable JsonObjectFormatVisitor expectObjectFormat(JavaType object) {
        return object.isAbstract() ? null : new Properties();
    }

    @Override
    public JsonArrayFormatVisitor expectArrayFormat(JavaType array) {
        return new JsonArrayFormatVisitor.Base(getProvider()) {
            @Override
            public void itemsFormat(JsonFormatVisitable serialiser, JavaType element) throws JsonMappingException {
                type = new ListOf(inner(serialiser, element));
            }

            @Override
            public void itemsFormat(JsonFormatTypes element) {
                type = new ListOf(
                        switch (element) {
                            case STRING -> Scalar.STRING;
                            case INTEGER -> Scalar.INT64;
                            case NUMBER -> Scalar.DOUBLE;
                            case BOOLEAN -> Scalar.BOOLEAN;
                            default -> Scalar.JSON;
                        });
            }
        };
    }

    @Override
    public @Nullable JsonStringFormatVisitor expectStringFormat(JavaType string) {
        type = stringType(string);
        return null;
    }

    private RecordType stringType(JavaType string) {
        Logical logical = logicalTypes ? LOGICAL_TYPES.get(string.getRawClass()) : null;
        return logical != null ? logical : Scalar.STRING;
    }

    @Override
    public @Nullable JsonBooleanFormatVisitor expectBooleanFormat(JavaType bool) {
        type = Scalar.BOOLEAN;
        return null;
    }

    @Override
    public JsonIntegerFormatVisitor expectIntegerFormat(JavaType integer) {
        type = Scalar.INT64;
        return new JsonIntegerFormatVisitor.Base() {
            @Override
            public void numberType(NumberType number) {
                type = number == NumberType.BIG_INTEGER ? new Decimal(Decimal.MAX_PRECISION, 0) : type;
            }
        };
    }

    @Override
    public JsonNumberFormatVisitor expectNumberFormat(JavaType fraction) {
        type = Scalar.DOUBLE;
        return new JsonNumberFormatVisitor.Base() {
            @Override
            public void numberType(NumberType number) {
                type = number == NumberType.BIG_DECIMAL ? new Decimal(Decimal.MAX_PRECISION, SCALE) : type;
            }
        };
    }

    private final class Properties extends JsonObjectFormatVisitor.Base {
        Properties() {
            super(JavaSchema.this.getProvider());
        }

        @Override
        public void property(BeanProperty property) throws JsonMappingException {
            optionalProperty(property);
        }

        @Override
        public void optionalProperty(BeanProperty property) throws JsonMappingException {
            JsonSerializer<?> own = property instanceof BeanPropertyWriter writer ? writer.getSerializer() : null;
            JsonSerializer<?> serialiser =
                    own != null ? own : getProvider().findPrimaryPropertySerializer(property.getType(), property);
            RecordType found = inner(serialiser, property.getType());
            // A pattern of the user's own is not ISO 8601.
            boolean hasPattern = property.findPropertyFormat(
                            getProvider().getConfig(), property.getType().getRawClass())
                    .hasPattern();
            fields.add(new Field(property.getName(), found instanceof Logical && hasPattern ? Scalar.STRING : found));
        }
    }
}
