package dev.pjs.frame;

import dev.pjs.document.JsonPointer;
import org.jspecify.annotations.Nullable;

/**
 * A late value failed, so there is no whole document. The message is fit for a client. The cause is what the value's
 * source threw, and is not.
 */
public final class PartFailedException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String code;
    private final String path;

    PartFailedException(String code, String message, JsonPointer path, @Nullable Throwable cause) {
        super(message, cause);
        this.code = code;
        this.path = path.toString();
    }

    /** The code that an {@code error} frame would have, such as {@code part_failed} or {@code part_timed_out}. */
    public String code() {
        return code;
    }

    /** Where the value belongs. */
    public JsonPointer path() {
        return JsonPointer.of(path);
    }
}
