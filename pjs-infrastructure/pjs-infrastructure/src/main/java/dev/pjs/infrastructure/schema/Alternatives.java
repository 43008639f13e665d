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
 * {@code anyOf} and {@code oneOf}. The stock validators keep and report the errors of every branch, which multiply with
 * each level. This reports those of the branch that the value was evidently meant for, or else one error of its own.
 */
final class Alternatives extends AbstractKeywordValidator {
    private final List<Schema> branches = new ArrayList<>();
    private final boolean exactlyOne;

    Alternatives(String keyword, SchemaLocation place, JsonNode list, Schema parent) {
        super(keyword, list, place);
        exactlyOne = keyword.equals("oneOf");
        for (int i = 0; i < list.size(); i++) {
            branches.add(parent.getSchemaContext().newSchema(place.append(i), list.get(i), parent));
        }
    }

    @Override
    public void preloadSchema() {
        branches.forEach(Schema::initializeValidators);
    }

    @Override
    public void validate(ExecutionContext run, JsonNode value, JsonNode root, NodePath place) {
        boolean everyBranchCounts =
                exactlyOne || run.isUnevaluatedPropertiesPresent() || run.isUnevaluatedItemsPresent();
        List<Error> outer = run.getErrors();
        List<Error> meant = List.of();
        int candidates = 0;
        int matches = 0;
        for (int i = 0; i < branches.size() && (everyBranchCounts || matches == 0); i++) {
            List<Error> errors = new ArrayList<>();
            run.setErrors(errors);
            run.evaluationPathAddLast(i);
            branches.get(i).validate(run, value, root, place);
            run.evaluationPathRemoveLast();
            if (errors.isEmpty()) {
                matches++;
            } else if (errors.stream().noneMatch(error -> rulesOut(error, place))) {
                meant = errors;
                candidates++;
            }
        }
        run.setErrors(outer);
        if (matches == 0 && candidates == 1) {
            meant.forEach(run::addError);
        } else if (matches == 0 || (exactlyOne && matches > 1)) {
            int matched = matches;
            run.addError(Assertion.error(
                    getKeyword(),
                    place,
                    () -> "must match " + (exactlyOne ? "exactly" : "at least") + " one of " + branches.size()
                            + " schemas, but matches " + matched));
        }
    }

    /** Whether the branch is for another type, or for objects with another tag. */
    private static boolean rulesOut(Error error, NodePath place) {
        NodePath at = error.getInstanceLocation();
        return switch (error.getKeyword()) {
            case "type" -> place.equals(at);
            case "const", "enum" -> place.equals(at) || place.equals(at.getParent());
            default -> false;
        };
    }
}
