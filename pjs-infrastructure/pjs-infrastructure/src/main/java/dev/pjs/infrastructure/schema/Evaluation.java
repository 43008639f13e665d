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

/** One run of the validator over one document, which pays for each keyword and keeps little. */
final class Evaluation extends ExecutionContext {
    private static final ExecutionConfig CONFIG = ExecutionConfig.builder()
            .locale(Locale.ROOT)
            .formatAssertionsEnabled(false)
            .build();

    /** More schemas than this inside one another, for each level of the document, can only be a loop. */
    private static final int MOST_NESTED = 200;

    private static final int LONGEST_POINTER = 1000;
    private static final int LONGEST_MESSAGE = 300;

    /** These report an object, but mean one of its members. */
    private static final Set<String> ABOUT_A_MEMBER =
            Set.of("additionalProperties", "unevaluatedProperties", "propertyNames");

    private final Budget budget = Budget.current();
    private final List<Error> found = getErrors();
    private final Annotations annotations = new OpenAnnotations();
    private final int most;
    private final int deepest;

    private Evaluation(int most, int documentDepth) {
        super(CONFIG);
        this.most = most;
        this.deepest = MOST_NESTED * (documentDepth + 1);
    }

    /** The first violations, up to so many. */
    static List<Violation> run(Schema schema, Document document, int most) {
        Evaluation evaluation = new Evaluation(most, document.depth());
        JsonNode root = DocumentView.of(document);
        try {
            schema.validate(evaluation, root);
        } catch (FailFastAssertionException enough) {
            // The rest of the document cannot change the verdict.
        }
        return evaluation.found.stream().limit(most).map(Evaluation::describe).toList();
    }

    @Override
    public void evaluationPathAddLast(String keyword) {
        budget.spend(Budget.VISIT);
        if (getEvaluationSchema().size() > deepest) {
            throw new Budget.Stop(InvalidSchemaException.at(
                    getEvaluationSchema().getLast().getSchemaLocation().getFragment(),
                    "its references go round in a loop"));
        }
        super.evaluationPathAddLast(keyword);
    }

    /** The current list may be that of a branch, whose failure need not be the document's. */
    @Override
    @SuppressWarnings("ReferenceEquality")
    public void addError(Error error) {
        budget.spend(2 * Budget.VISIT);
        List<Error> errors = getErrors();
        if (errors.size() < most) {
            errors.add(error);
        }
        if (errors == found && errors.size() >= most) {
            throw new FailFastAssertionException(error);
        }
    }

    @Override
    public Annotations getAnnotations() {
        return annotations;
    }

    private static Violation describe(Error error) {
        NodePath place = error.getInstanceLocation();
        if (error.getProperty() != null && ABOUT_A_MEMBER.contains(error.getKeyword())) {
            place = place.append(error.getProperty());
        }
        JsonPointer pointer = JsonPointer.ROOT;
        for (int i = 0; i < place.getNameCount(); i++) {
            String name = place.getName(i);
            if (pointer.toString().length() + name.length() > LONGEST_POINTER) {
                break;
            }
            pointer = pointer.child(name);
        }
        String message = error.getMessage();
        return new Violation(
                pointer,
                error.getKeyword(),
                message.length() > LONGEST_MESSAGE ? message.substring(0, LONGEST_MESSAGE) + "..." : message);
    }

    /** What {@code unevaluatedProperties} and its like must remember, but only of values that are still being judged. */
    private final class OpenAnnotations extends Annotations {
        @Override
        public void put(Annotation annotation) {
            budget.spend(Budget.VISIT * (1L + asMap().size()));
            asMap().entrySet().removeIf(known -> {
                boolean finished = !annotation.getInstanceLocation().startsWith(known.getKey());
                if (finished) {
                    known.getValue().forEach(old -> budget.hold(-weigh(old)));
                }
                return finished;
            });
            budget.hold(weigh(annotation));
            super.put(annotation);
        }

        private static long weigh(Annotation annotation) {
            Object value = annotation.getValue();
            return 256 + (value instanceof Collection<?> names ? 48L * names.size() : 0);
        }
    }
}
