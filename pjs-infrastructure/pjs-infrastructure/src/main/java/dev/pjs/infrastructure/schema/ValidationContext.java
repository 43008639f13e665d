package dev.pjs.infrastructure.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.Error;
import com.networknt.schema.ExecutionConfig;
import com.networknt.schema.ExecutionContext;
import com.networknt.schema.FailFastAssertionException;
import com.networknt.schema.Schema;
import com.networknt.schema.annotation.Annotation;
import com.networknt.schema.annotation.Annotations;
import com.networknt.schema.path.NodePath;
import dev.pjs.document.Document;
import dev.pjs.document.JsonPointer;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * The state of validating one document. It charges each keyword to the {@link WorkBudget}, and bounds the errors and
 * annotations that are kept.
 */
final class ValidationContext extends ExecutionContext {
    private static final ExecutionConfig CONFIG = ExecutionConfig.builder()
            .locale(Locale.ROOT)
            .formatAssertionsEnabled(false)
            .build();

    /** Schemas that nest deeper than this for each level of the document are taken to be a reference loop. */
    private static final int MAX_SCHEMAS_PER_LEVEL = 200;

    private static final int MAX_POINTER_LENGTH = 1000;
    private static final int MAX_MESSAGE_LENGTH = 300;

    /** The library reports these keywords at the object, although the fault is in one of its members. */
    private static final Set<String> MEMBER_KEYWORDS =
            Set.of("additionalProperties", "unevaluatedProperties", "propertyNames");

    private final WorkBudget budget = WorkBudget.current();
    private final List<Error> found = getErrors();
    private final Annotations annotations = new BoundedAnnotations();
    private final int maxViolations;
    private final int maxSchemaDepth;

    private ValidationContext(int maxViolations, int documentDepth) {
        super(CONFIG);
        this.maxViolations = maxViolations;
        this.maxSchemaDepth = MAX_SCHEMAS_PER_LEVEL * (documentDepth + 1);
    }

    /** Validates a document, and stops at {@code maxViolations}. */
    static List<Violation> run(Schema schema, Document document, int maxViolations) {
        ValidationContext evaluation = new ValidationContext(maxViolations, document.depth());
        JsonNode root = LazyJsonTree.of(document);
        try {
            schema.validate(evaluation, root);
        } catch (FailFastAssertionException enough) {
            // The rest of the document cannot change the verdict.
        }
        return evaluation.found.stream()
                .limit(maxViolations)
                .map(ValidationContext::describe)
                .toList();
    }

    @Override
    public void evaluationPathAddLast(String keyword) {
        budget.spend(WorkBudget.STEPS_PER_VISIT);
        if (getEvaluationSchema().size() > maxSchemaDepth) {
            throw new WorkBudget.Abort(InvalidSchemaException.at(
                    getEvaluationSchema().getLast().getSchemaLocation().getFragment(),
                    "its references go round in a loop"));
        }
        super.evaluationPathAddLast(keyword);
    }

    /** The current list may be that of a branch, whose failure need not be the document's. */
    @Override
    @SuppressWarnings("ReferenceEquality")
    public void addError(Error error) {
        budget.spend(2 * WorkBudget.STEPS_PER_VISIT);
        List<Error> errors = getErrors();
        if (errors.size() < maxViolations) {
            errors.add(error);
        }
        if (errors == found && errors.size() >= maxViolations) {
            throw new FailFastAssertionException(error);
        }
    }

    @Override
    public Annotations getAnnotations() {
        return annotations;
    }

    private static Violation describe(Error error) {
        NodePath location = error.getInstanceLocation();
        if (error.getProperty() != null && MEMBER_KEYWORDS.contains(error.getKeyword())) {
            location = location.append(error.getProperty());
        }
        JsonPointer pointer = JsonPointer.ROOT;
        for (int i = 0; i < location.getNameCount(); i++) {
            String name = location.getName(i);
            if (pointer.toString().length() + name.length() > MAX_POINTER_LENGTH) {
                break;
            }
            pointer = pointer.child(name);
        }
        String message = error.getMessage();
        return new Violation(
                pointer,
                error.getKeyword(),
                message.length() > MAX_MESSAGE_LENGTH ? message.substring(0, MAX_MESSAGE_LENGTH) + "..." : message);
    }

    /**
     * The annotations that {@code unevaluatedProperties} and {@code unevaluatedItems} need, kept only for values that
     * are still being validated.
     */
    private final class BoundedAnnotations extends Annotations {
        @Override
        public void put(Annotation annotation) {
            budget.spend(WorkBudget.STEPS_PER_VISIT * (1L + asMap().size()));
            asMap().entrySet().removeIf(known -> {
                boolean finished = !annotation.getInstanceLocation().startsWith(known.getKey());
                if (finished) {
                    known.getValue().forEach(old -> budget.allocate(-weigh(old)));
                }
                return finished;
            });
            budget.allocate(weigh(annotation));
            super.put(annotation);
        }

        private static long weigh(Annotation annotation) {
            Object value = annotation.getValue();
            return 256 + (value instanceof Collection<?> names ? 48L * names.size() : 0);
        }
    }
}
