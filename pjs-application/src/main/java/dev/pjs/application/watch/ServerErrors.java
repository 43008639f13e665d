package dev.pjs.application.watch;

import dev.pjs.application.request.Problem;
import dev.pjs.document.LimitExceededException;
import dev.pjs.frame.PartFailedException;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import java.util.concurrent.RejectedExecutionException;

/** Turns a failure of the server's own work into an error for the client, who is not to blame for it. */
public final class ServerErrors {
    private ServerErrors() {}

    /** As {@link Problem#of}, but a limit that the answer exceeds is a 500, and a full queue of workers a 503. */
    public static Problem problemOf(Throwable failure) {
        Throwable cause = causeOf(failure);
        if (cause instanceof PartFailedException part) {
            return problemOfPart(part);
        } else if (cause instanceof LimitExceededException limit) {
            return new Problem(500, "answer_too_large", String.valueOf(limit.getMessage()));
        }
        return cause instanceof RejectedExecutionException
                ? Problem.unavailable("too many requests are waiting")
                : Problem.of(cause);
    }

    /** The failure without the wrappers that futures add. */
    public static Throwable causeOf(Throwable failure) {
        return failure instanceof CompletionException && failure.getCause() != null
                ? causeOf(failure.getCause())
                : failure;
    }

    private static Problem problemOfPart(PartFailedException part) {
        Throwable cause = causeOf(Objects.requireNonNullElse(part.getCause(), part));
        if (cause instanceof Problem chosen) {
            return chosen;
        }
        int status = switch (part.code()) {
            case "bad_request" -> 400;
            case "not_found" -> 404;
            case "part_timed_out" -> 504;
            default -> 500;
        };
        return new Problem(status, part.code(), String.valueOf(part.getMessage())).causedBy(cause);
    }
}
