package dev.pjs.application.session;

import dev.pjs.application.request.Problem;
import dev.pjs.session.StreamSession;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Shows one session to all its readers on this node, now and after each change, one look at a time and off the changing
 * thread. Changes that come together give one look, and one look serves every reader.
 *
 * <p>A store that is out of reach ends no reader while the session has time left: the look is only put off.
 */
final class SessionWatch {

    /** Its first failure, such as the session's end, is the last call that it gets. */
    static final class Reader {
        private final Consumer<StreamSession> onState;
        private final Consumer<Problem> onFailure;
        private long versionSeen;

        /** It is shown no state older than the one that it started from. */
        Reader(StreamSession from, Consumer<StreamSession> onState, Consumer<Problem> onFailure) {
            this.versionSeen = from.version() - 1;
            this.onState = onState;
            this.onFailure = onFailure;
        }
    }

    final Set<Reader> readers = ConcurrentHashMap.newKeySet();

    private final Supplier<StreamSession> load;
    private final BooleanSupplier hasTimeLeft;
    private final Executor executor;
    private final AtomicInteger changes = new AtomicInteger();
    private volatile boolean refreshDeferred;

    SessionWatch(Supplier<StreamSession> load, BooleanSupplier hasTimeLeft, Executor executor) {
        this.load = load;
        this.hasTimeLeft = hasTimeLeft;
        this.executor = executor;
    }

    void changed() {
        try {
            if (changes.getAndIncrement() == 0) {
                executor.execute(this::refreshWhileChanged);
            }
        } catch (RejectedExecutionException busy) {
            changes.set(0);
            refreshDeferred = true;
        }
    }

    void retryDeferred() {
        if (refreshDeferred) {
            refreshDeferred = false;
            changed();
        }
    }

    private void refreshWhileChanged() {
        for (int seen = changes.get(); seen != 0; seen = changes.addAndGet(-seen)) {
            try {
                StreamSession state = load.get();
                readers.forEach(reader -> notifyReader(reader, state));
            } catch (RuntimeException | OutOfMemoryError failure) {
                Problem problem = Problem.of(failure);
                readers.forEach(reader -> fail(reader, problem));
            }
        }
    }

    private void notifyReader(Reader reader, StreamSession state) {
        try {
            if (state.version() > reader.versionSeen) {
                reader.onState.accept(state);
                reader.versionSeen = state.version();
            }
        } catch (RuntimeException failure) {
            fail(reader, Problem.of(failure));
        }
    }

    private void fail(Reader reader, Problem problem) {
        if (problem.isRetryable() && hasTimeLeft.getAsBoolean()) {
            refreshDeferred = true;
        } else if (readers.remove(reader)) {
            reader.onFailure.accept(problem);
        }
    }
}
