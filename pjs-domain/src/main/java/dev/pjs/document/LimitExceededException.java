package dev.pjs.document;

import dev.pjs.internal.Internal;

/** Input went past a limit. The message names the limit, its value and its setting. */
public final class LimitExceededException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    private final String setting;

    /**
     * Describes a refusal.
     *
     * @param what what went past the limit, such as {@code "the document is too large"}
     * @param setting the name of the setting that holds the limit
     * @param limit its value
     */
    @Internal
    public LimitExceededException(String what, String setting, long limit) {
        super(what + ": the limit is " + limit + " (" + setting + ")");
        this.setting = setting;
    }

    /** The name of the setting that holds the limit, such as {@code max_depth}. */
    public String setting() {
        return setting;
    }
}
