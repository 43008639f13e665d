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
 * Limits the steps, memory and time of one compilation or validation. The work runs on a thread of its own, because the
 * validator and regular expressions recurse, and the caller's stack may be small.
 */
final class WorkBudget {
    /** The steps of applying a keyword or decoding a value. One step is about one character in a regular expression. */
    static final int STEPS_PER_VISIT = 16;

    /** Smaller input is allowed as many steps as input of this size. */
    private static final int MIN_INPUT_BYTES = 256 << 10;

    private static final long STACK_BYTES = 32 << 20;
    private static final ThreadLocal<@Nullable WorkBudget> CURRENT = new ThreadLocal<>();

    private final Settings settings;
    private long steps;
    private long memory;
    private volatile boolean cancelled;

    private WorkBudget(Settings settings, long inputBytes) {
        this.settings = settings;
        this.steps = settings.get(Setting.SCHEMA_STEPS_PER_BYTE) * Math.max(inputBytes, MIN_INPUT_BYTES);
        this.memory = settings.get(Setting.SCHEMA_MEMORY);
    }

    /** Does the work, or throws {@link LimitExceededException}. */
    static <T> T within(Settings settings, long inputBytes, Supplier<T> work) {
        WorkBudget budget = new WorkBudget(settings, inputBytes);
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
            budget.cancelled = true;
        }
    }

    private static RuntimeException unwrap(ExecutionException failed) {
        Throwable cause = failed.getCause();
        if (cause instanceof Abort abort) {
            return abort.reason;
        } else if (cause instanceof StackOverflowError) {
            return new LimitExceededException(
                    "the schema, or a pattern in it, needs too many bytes of stack", "fixed", STACK_BYTES);
        } else if (cause instanceof Error error) {
            throw error;
        }
        return cause instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(failed);
    }

    /** The budget of the work that this thread is doing. */
    static WorkBudget current() {
        WorkBudget budget = CURRENT.get();
        if (budget == null) {
            throw new IllegalStateException("a schema is used outside Budget.within");
        }
        return budget;
    }

    void spend(long count) {
        steps -= count;
        if (steps < 0 || cancelled) {
            throw new Abort(settings.exceeded(Setting.SCHEMA_STEPS_PER_BYTE, "the schema takes too many steps"));
        }
    }

    /** Charges memory to the budget. A negative number releases it. */
    void allocate(long bytes) {
        requireMemory(bytes);
        memory -= bytes;
    }

    /** Checks that memory is available without charging it, for temporary allocations. */
    void requireMemory(long bytes) {
        if (bytes > memory) {
            throw new Abort(settings.exceeded(Setting.SCHEMA_MEMORY, "the schema needs too many bytes of memory"));
        }
    }

    /**
     * Carries an exception out of the work. It is an {@link Error} because the validator logs, wraps or swallows
     * exceptions.
     */
    static final class Abort extends Error {
        private static final long serialVersionUID = 1;

        private final RuntimeException reason;

        Abort(RuntimeException reason) {
            super(null, null, false, false);
            this.reason = reason;
        }
    }
}
