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
 * Notifies the readers of one session on this node of its current state and of each change. The session is reloaded on
 * the executor, one load at a time; changes that arrive together cause one load, which all readers share.
 *
 * If the store is unavailable and the session has not expired, the readers stay open and the reload is deferred until
 * {@link #retryDeferred}.
 */
final class SessionWatch {

    /** One reader's callbacks. After {@code onFailure}, for example at the session's end, neither is called again. */
    static final class Reader {
        private final Consumer<StreamSession> onState;
        private final Consumer<Problem> onFailure;
        private long versionSeen;

        /** The reader is never given a state older than {@code from}. */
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
