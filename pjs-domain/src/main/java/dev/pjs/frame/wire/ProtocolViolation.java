package dev.pjs.frame.wire;

/** A received frame breaks a rule. The public API converts this to its {@code ProtocolException}. */
public final class ProtocolViolation extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    private final String rule;
    private final String problem;

    public ProtocolViolation(String rule, String problem) {
        super(problem);
        this.rule = rule;
        this.problem = problem;
    }

    /** The number of the rule, such as {@code M2}. */
    public String rule() {
        return rule;
    }

    public String problem() {
        return problem;
    }
}
