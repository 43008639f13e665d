package dev.pjs.infrastructure.record.binary;

import static org.apache.parquet.schema.LogicalTypeAnnotation.dateType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.decimalType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.jsonType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.stringType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.timeType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.timestampType;
import static org.apache.parquet.schema.LogicalTypeAnnotation.uuidType;

import dev.pjs.application.record.RecordType;
import dev.pjs.application.record.RecordType.Decimal;
import dev.pjs.application.record.RecordType.ListOf;
import dev.pjs.application.record.RecordType.Logical;
import dev.pjs.application.record.RecordType.Scalar;
import dev.pjs.application.record.RecordType.Struct;
import java.util.List;
import java.util.UUID;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.schema.ColumnOrder;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;

/** Converts a record schema to a Parquet schema. Every field is optional, and lists have the standard three levels. */
final class ParquetSchema {
    static final int WIDE_DECIMAL_BYTES = 16;
    private static final int UUID_BYTES = 16;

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
        if (type instanceof Logical logical) {
            return logical(logical).named(name);
        }
        return (type instanceof Decimal decimal ? decimal(decimal) : scalar((Scalar) type)).named(name);
    }

    private static Types.PrimitiveBuilder<PrimitiveType> scalar(Scalar type) {
        return switch (type) {
            case BOOLEAN -> Types.optional(PrimitiveTypeName.BOOLEAN);
            case INT64 -> Types.optional(PrimitiveTypeName.INT64);
            // The library's default is the IEEE 754 order, for which older readers refuse the file or ignore its
            // bounds.
            case DOUBLE -> Types.optional(PrimitiveTypeName.DOUBLE).columnOrder(ColumnOrder.typeDefined());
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

    private static Types.PrimitiveBuilder<PrimitiveType> logical(Logical type) {
        LogicalTypeAnnotation.TimeUnit unit =
                type.isNanos() ? LogicalTypeAnnotation.TimeUnit.NANOS : LogicalTypeAnnotation.TimeUnit.MICROS;
        return switch (type) {
            case DATE -> Types.optional(PrimitiveTypeName.INT32).as(dateType());
            case TIME, TIME_NANOS -> Types.optional(PrimitiveTypeName.INT64).as(timeType(false, unit));
            case TIMESTAMP, TIMESTAMP_NANOS ->
                Types.optional(PrimitiveTypeName.INT64).as(timestampType(true, unit));
            case LOCAL_TIMESTAMP, LOCAL_TIMESTAMP_NANOS ->
                Types.optional(PrimitiveTypeName.INT64).as(timestampType(false, unit));
            case UUID ->
                Types.optional(PrimitiveTypeName.FIXED_LEN_BYTE_ARRAY)
                        .length(UUID_BYTES)
                        .as(uuidType());
            case BINARY -> Types.optional(PrimitiveTypeName.BINARY);
        };
    }

    /** The schema without any leaf but this one. */
    static MessageType only(ColumnDescriptor leaf, MessageType schema) {
        return new MessageType(schema.getName(), only(List.of(leaf.getPath()), schema));
    }

    private static Type only(List<String> path, GroupType parent) {
        Type child = parent.getType(path.get(0));
        return path.size() == 1
                ? child
                : child.asGroupType().withNewFields(only(path.subList(1, path.size()), child.asGroupType()));
    }
}
