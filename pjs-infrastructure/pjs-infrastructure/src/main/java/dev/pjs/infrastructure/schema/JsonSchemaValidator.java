package dev.pjs.infrastructure.schema;

import static dev.pjs.infrastructure.schema.JsonSchema.MAX_VIOLATIONS;

import dev.pjs.application.document.SchemaValidator;
import dev.pjs.application.request.Json;
import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Document;
import dev.pjs.document.LimitExceededException;
import dev.pjs.priority.Rule;
import jakarta.inject.Inject;
import java.util.List;

/**
 * Implements the validation port with {@link JsonSchema}, and converts its failures to the problems that clients see.
 */
final class JsonSchemaValidator implements SchemaValidator {
    private final Settings settings;

    @Inject
    JsonSchemaValidator(Settings settings) {
        this.settings = settings;
    }

    @Override
    public List<Rule> admit(Document document, Document schema) {
        try {
            JsonSchema compiled = JsonSchema.of(schema, settings);
            List<Violation> violations = compiled.validate(document, MAX_VIOLATIONS + 1);
            if (!violations.isEmpty()) {
                throw toProblem(violations);
            }
            return compiled.rules();
        } catch (InvalidSchemaException bad) {
            throw new Problem(400, "invalid_schema", String.valueOf(bad.getMessage()));
        } catch (LimitExceededException limit) {
            String why = String.valueOf(limit.getMessage());
            throw limit.setting().equals(Setting.SCHEMA_TIMEOUT.name())
                    ? Problem.unavailable(why)
                    : new Problem(422, "schema_too_costly", why);
        }
    }

    private static Problem toProblem(List<Violation> violations) {
        List<Json> listed = violations.stream()
                .limit(MAX_VIOLATIONS)
                .map(violation -> Json.object()
                        .with("pointer", violation.pointer())
                        .with("keyword", violation.keyword())
                        .with("message", violation.message()))
                .toList();
        String more = violations.size() > 1 ? ", and more" : "";
        return new Problem(422, "schema_violation", "the document breaks its schema at " + violations.get(0) + more)
                .with("violations", listed)
                .with("truncated", violations.size() > MAX_VIOLATIONS);
    }
}
