package dev.pjs.application.session;

import dev.pjs.application.request.Problem;
import dev.pjs.session.StreamId;
import dev.pjs.session.StreamSession;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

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
        private @Nullable Revision seen;

        Reader(Consumer<StreamSession> onState, Consumer<Problem> onFailure) {
            this.onState = onState;
            this.onFailure = onFailure;
        }
    }

    /** Tells states apart. The version alone does not, because a store that is restored from a snapshot repeats it. */
    private record Revision(long version, Optional<StreamId> newest) {
        static Revision of(StreamSession state) {
            return new Revision(
                    state.version(),
                    state.streams().stream().reduce((older, newer) -> newer).map(StreamSession.Stream::id));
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

    /** Also reloads a session that has expired, because a store that has lost it announces no end. */
    void retryDeferred() {
        if (refreshDeferred || !hasTimeLeft.getAsBoolean()) {
            refreshDeferred = false;
            changed();
        }
    }

    private void refreshWhileChanged() {
        for (int seen = changes.get(); seen != 0; seen = changes.addAndGet(-seen)) {
            // A reader that joins during the load may know a later state. It causes a load of its own.
            List<Reader> present = List.copyOf(readers);
            try {
                StreamSession state = load.get();
                Revision revision = Revision.of(state);
                present.forEach(reader -> notifyReader(reader, state, revision));
            } catch (RuntimeException | OutOfMemoryError failure) {
                Problem problem = Problem.of(failure);
                present.forEach(reader -> fail(reader, problem));
            }
        }
    }

    private void notifyReader(Reader reader, StreamSession state, Revision revision) {
        try {
            if (!revision.equals(reader.seen) && readers.contains(reader)) {
                reader.onState.accept(state);
                reader.seen = revision;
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
