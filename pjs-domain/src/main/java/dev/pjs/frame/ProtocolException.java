package dev.pjs.frame;

import dev.pjs.frame.wire.ProtocolViolation;

/** A frame, or the end of a stream, breaks a numbered rule of the protocol. */
public final class ProtocolException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    private final String rule;
    private final String problem;

    ProtocolException(String rule, String problem) {
        super(problem + " (rule " + rule + ")");
        this.rule = rule;
        this.problem = problem;
    }

    ProtocolException(ProtocolViolation violation) {
        this(violation.rule(), violation.problem());
    }

    /** The same error, with the place where it was met. */
    ProtocolException at(String place) {
        return new ProtocolException(rule, place + ": " + problem);
    }

    /** The rule that is broken, such as {@code M2}. */
    public String rule() {
        return rule;
    }
}
