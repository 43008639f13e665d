package dev.pjs.infrastructure.record.binary;

import static org.apache.parquet.schema.LogicalTypeAnnotation.decimalType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.jsonType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.stringType;

import dev.pjs.application.record.RecordType;
import dev.pjs.application.record.RecordType.Decimal;
import dev.pjs.application.record.RecordType.ListOf;
import dev.pjs.application.record.RecordType.Scalar;
import dev.pjs.application.record.RecordType.Struct;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;

/** Converts a record schema to a Parquet schema. Every field is optional, and lists have the standard three levels. */
final class ParquetSchema {
    static final int WIDE_DECIMAL_BYTES = 16;

    private ParquetSchema() {}

    static MessageType of(Struct columns) {
        return new MessageType("schema", fields(columns));
    }

    private static Type[] fields(Struct struct) {
        return struct.fields().stream()
                .map(field -> type(field.name(), field.type()))
                .toArray(Type[]::new);
    }

    private static Type type(String name, RecordType type) {
        if (type instanceof Struct struct) {
            return Types.optionalGroup().addFields(fields(struct)).named(name);
        } else if (type instanceof ListOf list) {
            return Types.optionalList().element(type("element", list.element())).named(name);
        }
        return (type instanceof Decimal decimal ? decimal(decimal) : scalar((Scalar) type)).named(name);
    }

    private static Types.PrimitiveBuilder<PrimitiveType> scalar(Scalar type) {
        return switch (type) {
            case BOOLEAN -> Types.optional(PrimitiveTypeName.BOOLEAN);
            case INT64 -> Types.optional(PrimitiveTypeName.INT64);
            case DOUBLE -> Types.optional(PrimitiveTypeName.DOUBLE);
            case STRING -> Types.optional(PrimitiveTypeName.BINARY).as(stringType());
            case JSON -> Types.optional(PrimitiveTypeName.BINARY).as(jsonType());
        };
    }

    private static Types.PrimitiveBuilder<PrimitiveType> decimal(Decimal type) {
        Types.PrimitiveBuilder<PrimitiveType> stored = type.precision() > 18
                ? Types.optional(PrimitiveTypeName.FIXED_LEN_BYTE_ARRAY).length(WIDE_DECIMAL_BYTES)
                : Types.optional(type.precision() > 9 ? PrimitiveTypeName.INT64 : PrimitiveTypeName.INT32);
        return stored.as(decimalType(type.scale(), type.precision()));
    }
}
