package dev.pjs.infrastructure.schema;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.LimitExceededException;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The steps, memory and time that one piece of work on a schema may take. The work gets a thread of its own, because the
 * validator and regular expressions recurse, and the caller's stack may be small.
 */
final class Budget {
    /** The steps of applying a keyword or decoding a value. One step is about one character in a regular expression. */
    static final int VISIT = 16;

    /** Smaller input gets the steps of this much. */
    private static final int LEAST_BYTES = 256 << 10;

    private static final long STACK_BYTES = 32 << 20;
    private static final ThreadLocal<@Nullable Budget> CURRENT = new ThreadLocal<>();

    private final Settings settings;
    private long steps;
    private long memory;
    private volatile boolean abandoned;

    private Budget(Settings settings, long inputBytes) {
        this.settings = settings;
        this.steps = settings.get(Setting.SCHEMA_STEPS_PER_BYTE) * Math.max(inputBytes, LEAST_BYTES);
        this.memory = settings.get(Setting.SCHEMA_MEMORY);
    }

    /** Does the work, or throws {@link LimitExceededException}. */
    static <T> T within(Settings settings, long inputBytes, Supplier<T> work) {
        Budget budget = new Budget(settings, inputBytes);
        Duration timeout = settings.get(Setting.SCHEMA_TIMEOUT);
        FutureTask<T> task = new FutureTask<>(() -> {
            CURRENT.set(budget);
            return work.get();
        });
        Thread thread = new Thread(null, task, "pjs-schema", STACK_BYTES);
        thread.setDaemon(true);
        thread.start();
        try {
            return task.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException failed) {
            throw unwrap(failed);
        } catch (TimeoutException late) {
            throw new LimitExceededException(
                    "the schema takes too many milliseconds", Setting.SCHEMA_TIMEOUT.name(), timeout.toMillis());
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted while waiting for a schema");
        } finally {
            budget.abandoned = true;
        }
    }

    private static RuntimeException unwrap(ExecutionException failed) {
        Throwable cause = failed.getCause();
        if (cause instanceof Stop stop) {
            return stop.reason;
        } else if (cause instanceof StackOverflowError) {
            return new LimitExceededException(
                    "the schema, or a pattern in it, needs too many bytes of stack", "fixed", STACK_BYTES);
        } else if (cause instanceof Error error) {
            throw error;
        }
        return cause instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(failed);
    }

    /** The budget of the work that this thread is doing. */
    static Budget current() {
        Budget budget = CURRENT.get();
        if (budget == null) {
            throw new IllegalStateException("a schema is used outside Budget.within");
        }
        return budget;
    }

    void spend(long count) {
        steps -= count;
        if (steps < 0 || abandoned) {
            throw new Stop(settings.exceeded(Setting.SCHEMA_STEPS_PER_BYTE, "the schema takes too many steps"));
        }
    }

    /** Takes memory, or with a negative number gives it back. */
    void hold(long bytes) {
        requireRoom(bytes);
        memory -= bytes;
    }

    /** For memory that is given up before anything else of size is needed. */
    void requireRoom(long bytes) {
        if (bytes > memory) {
            throw new Stop(settings.exceeded(Setting.SCHEMA_MEMORY, "the schema needs too many bytes of memory"));
        }
    }

    /** Ends the work with an exception. It is an error because the validator logs, wraps or swallows exceptions. */
    static final class Stop extends Error {
        private static final long serialVersionUID = 1;

        private final RuntimeException reason;

        Stop(RuntimeException reason) {
            super(null, null, false, false);
            this.reason = reason;
        }
    }
}
