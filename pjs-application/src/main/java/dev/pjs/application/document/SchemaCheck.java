package dev.pjs.application.document;

import dev.pjs.application.request.Problem;
import dev.pjs.internal.Internal;
import dev.pjs.priority.Rule;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of checking one version of a document against its schema: the schema's priority rules, or an error.
 * Immutable.
 */
@Internal
public final class SchemaCheck {
    /** A parsed rule takes at most this many bytes for each character of its text. */
    private static final long RULE_BYTES_PER_CHARACTER = 32;

    private final List<Rule> rules;
    private final @Nullable Problem refusal;

    SchemaCheck(List<Rule> rules, @Nullable Problem refusal) {
        this.rules = rules;
        this.refusal = refusal;
    }

    List<Rule> rulesOrThrow() {
        if (refusal != null) {
            throw refusal;
        }
        return rules;
    }

    /** The approximate number of heap bytes that this retains. */
    public long footprint() {
        return refusal != null
                ? 4L * refusal.toJson().length()
                : RULE_BYTES_PER_CHARACTER * rules.toString().length();
    }
}
