package dev.pjs.infrastructure.schema;

import dev.pjs.application.record.RecordType;
import dev.pjs.application.record.RecordType.Decimal;
import dev.pjs.application.record.RecordType.ListOf;
import dev.pjs.application.record.RecordType.Logical;
import dev.pjs.application.record.RecordType.Scalar;
import dev.pjs.application.record.RecordType.Struct;
import dev.pjs.document.JsonData.JsonString;
import java.math.BigDecimal;
import java.util.stream.Collectors;

/** Writes a record type as a JSON Schema, with a line for each field so that it is easy to edit. */
final class SchemaPrinter {
    private SchemaPrinter() {}

    static String print(RecordType type, String indent) {
        if (type instanceof Struct struct) {
            String inner = indent + "  ";
            String fields = struct.fields().stream()
                    .map(field -> inner + new JsonString(field.name()) + ": " + print(field.type(), inner))
                    .collect(Collectors.joining(",\n", "{\n", "\n" + indent + "}"));
            return nullable("object", ", \"properties\": " + fields);
        } else if (type instanceof ListOf list) {
            return nullable("array", ", \"items\": " + print(list.element(), indent));
        } else if (type instanceof Logical logical) {
            return nullable("string", ", " + StringFormats.keywords(logical));
        } else if (type instanceof Decimal decimal) {
            String bound = "1e" + (decimal.precision() - decimal.scale());
            String step = BigDecimal.ONE.movePointLeft(decimal.scale()).toPlainString();
            return nullable(
                    "number",
                    ", \"multipleOf\": " + step + ", \"exclusiveMinimum\": -" + bound + ", \"exclusiveMaximum\": "
                            + bound);
        }
        return switch ((Scalar) type) {
            case BOOLEAN -> nullable("boolean", "");
            case INT64 -> nullable("integer", "");
            case DOUBLE -> nullable("number", "");
            case STRING -> nullable("string", "");
            case JSON -> "{}";
        };
    }

    private static String nullable(String type, String keywords) {
        return "{\"type\": [\"" + type + "\", \"null\"]" + keywords + '}';
    }
}
