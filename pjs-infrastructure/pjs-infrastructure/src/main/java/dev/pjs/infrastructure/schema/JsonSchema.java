package dev.pjs.infrastructure.schema;

import com.networknt.schema.Schema;
import com.networknt.schema.SchemaException;
import dev.pjs.application.record.RecordType;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Document;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.LimitExceededException;
import dev.pjs.internal.Internal;
import dev.pjs.priority.Rule;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A JSON Schema: 2020-12, or 2019-09, draft-07 or draft-06 if its {@code $schema} says so. Immutable, and safe to share.
 *
 * <p>No reference is ever fetched, numbers are judged exactly, and {@code format} is only an annotation. Any method throws
 * {@link LimitExceededException} rather than go past the {@code schema.*} settings.
 */
public final class JsonSchema {
    static final int MAX_VIOLATIONS = 100;

    private final Schema compiled;
    private final Settings settings;
    private final int size;
    private final List<Rule> rules;

    private JsonSchema(Document source, Settings settings) {
        this.compiled = SchemaCompiler.compile(source);
        this.settings = settings;
        this.size = source.size();
        this.rules = PriorityRules.of(Subschema.of(compiled), settings);
    }

    /** As {@link #of(Document, Settings)}, from a text and within the default limits. */
    public static JsonSchema of(String json) {
        return of(Document.of(json), Settings.DEFAULTS);
    }

    /**
     * Compiles a schema.
     *
     * @throws InvalidSchemaException if it breaks its meta-schema, or refers to anything outside itself
     */
    public static JsonSchema of(Document schema, Settings settings) {
        if (schema.size() > settings.get(Setting.SCHEMA_MAX_BYTES)) {
            throw settings.exceeded(Setting.SCHEMA_MAX_BYTES, "the schema has too many bytes");
        }
        return run(settings, schema.size(), () -> new JsonSchema(schema, settings));
    }

    /**
     * What is wrong with a document: nothing if it is valid, and at most the first 100 violations.
     *
     * @throws InvalidSchemaException if the document leads the schema's references round in a loop
     */
    public List<Violation> validate(Document document) {
        return validate(document, MAX_VIOLATIONS);
    }

    List<Violation> validate(Document document, int maxViolations) {
        return run(
                settings,
                (long) size + document.size(),
                () -> ValidationContext.run(compiled, document, maxViolations));
    }

    /** The rules that its {@code x-priority} keywords stand for. Put your own after them, so that yours win. */
    public List<Rule> rules() {
        return rules;
    }

    /**
     * The columns that it declares, for the record formats that need them. A schema of an array stands for the whole list of
     * records, and any other for one record.
     */
    public RecordType recordType() {
        return recordType(false, warning -> {});
    }

    /**
     * As {@link #recordType()}, but strings with a {@code format} such as {@code date} have their {@linkplain
     * RecordType.Logical logical types}, and a decimal has only the digits that its bounds need.
     */
    public RecordType logicalRecordType() {
        return recordType(true, warning -> {});
    }

    /** Either of the two, with a listener for declared columns that are given up. */
    @Internal
    public RecordType recordType(boolean logicalTypes, Consumer<String> warnings) {
        RecordType type = typeAt(JsonPointer.ROOT, logicalTypes, warnings);
        return type instanceof RecordType.ListOf list ? list.element() : type;
    }

    /** The type of the value at a pointer in the documents that it describes: json if it does not say. */
    @Internal
    public RecordType typeAt(JsonPointer pointer, boolean logicalTypes, Consumer<String> warnings) {
        return run(
                settings,
                size,
                () -> InferredType.of(Subschema.of(compiled)).at(pointer).type(logicalTypes, "", warnings));
    }

    /** The text of a schema that declares these columns. */
    @Internal
    public static String describe(RecordType record) {
        // The schema of an array stands for the whole list, so a record that is an array needs one more around it.
        return SchemaPrinter.print(record instanceof RecordType.ListOf ? new RecordType.ListOf(record) : record, "");
    }

    private static <T> T run(Settings settings, long bytes, Supplier<T> work) {
        try {
            return WorkBudget.within(settings, bytes, work);
        } catch (SchemaException bad) {
            String why =
                    bad.getError() == null ? bad.getMessage() : bad.getError().getMessage();
            throw new InvalidSchemaException("the schema is wrong: " + why);
        }
    }
}
