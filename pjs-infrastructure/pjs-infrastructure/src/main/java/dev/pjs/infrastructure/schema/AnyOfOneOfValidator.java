package dev.pjs.infrastructure.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.Error;
import com.networknt.schema.ExecutionContext;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.keyword.AbstractKeywordValidator;
import com.networknt.schema.path.NodePath;
import java.util.ArrayList;
import java.util.List;

/**
 * Validates {@code anyOf} and {@code oneOf}. The library's validators keep and report the errors of every branch, which
 * multiply with each level of nesting. This reports the errors of the only branch that has the value's type and tag, or
 * else a single error of its own.
 */
final class AnyOfOneOfValidator extends AbstractKeywordValidator {
    private final List<Schema> branches = new ArrayList<>();
    private final boolean exactlyOne;

    AnyOfOneOfValidator(String keyword, SchemaLocation location, JsonNode list, Schema parent) {
        super(keyword, list, location);
        exactlyOne = keyword.equals("oneOf");
        for (int i = 0; i < list.size(); i++) {
            branches.add(parent.getSchemaContext().newSchema(location.append(i), list.get(i), parent));
        }
    }

    @Override
    public void preloadSchema() {
        branches.forEach(Schema::initializeValidators);
    }

    @Override
    public void validate(ExecutionContext run, JsonNode value, JsonNode root, NodePath location) {
        boolean everyBranchCounts =
                exactlyOne || run.isUnevaluatedPropertiesPresent() || run.isUnevaluatedItemsPresent();
        List<Error> outer = run.getErrors();
        List<Error> candidateErrors = List.of();
        int candidates = 0;
        int matches = 0;
        for (int i = 0; i < branches.size() && (everyBranchCounts || matches == 0); i++) {
            List<Error> errors = new ArrayList<>();
            run.setErrors(errors);
            run.evaluationPathAddLast(i);
            branches.get(i).validate(run, value, root, location);
            run.evaluationPathRemoveLast();
            if (errors.isEmpty()) {
                matches++;
            } else if (errors.stream().noneMatch(error -> isForAnotherType(error, location))) {
                candidateErrors = errors;
                candidates++;
            }
        }
        run.setErrors(outer);
        if (matches == 0 && candidates == 1) {
            candidateErrors.forEach(run::addError);
        } else if (matches == 0 || (exactlyOne && matches > 1)) {
            int matched = matches;
            run.addError(ExactKeywordValidator.error(
                    getKeyword(),
                    location,
                    () -> "must match " + (exactlyOne ? "exactly" : "at least") + " one of " + branches.size()
                            + " schemas, but matches " + matched));
        }
    }

    /** Whether the branch is for another type, or for objects with another tag. */
    private static boolean isForAnotherType(Error error, NodePath location) {
        NodePath at = error.getInstanceLocation();
        return switch (error.getKeyword()) {
            case "type" -> location.equals(at);
            case "const", "enum" -> location.equals(at) || location.equals(at.getParent());
            default -> false;
        };
    }
}
