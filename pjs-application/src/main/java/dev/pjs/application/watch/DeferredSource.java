package dev.pjs.application.watch;

import dev.pjs.application.request.Problem;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.frame.Frame;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A stream that has no frames until some work is done, and then has those of another stream. */
final class DeferredSource implements FrameSource {
    private final CompletableFuture<?> work;
    private volatile Runnable wake = () -> {};
    private volatile @Nullable FrameSource source;
    private volatile @Nullable Problem failure;
    private boolean closed;

    /** {@code open} runs on the thread that completes the work. Closing this source cancels the work. */
    static <T> FrameSource of(CompletableFuture<T> work, Function<T, FrameSource> open) {
        DeferredSource deferred = new DeferredSource(work);
        var unused = work.thenApply(open).whenComplete(deferred::opened);
        return deferred;
    }

    private DeferredSource(CompletableFuture<?> work) {
        this.work = work;
    }

    @Override
    public @Nullable Frame poll() {
        Problem problem = failure;
        if (problem != null) {
            throw problem;
        }
        FrameSource opened = source;
        return opened == null ? null : opened.poll();
    }

    @Override
    public void onReady(Runnable ready) {
        wake = ready;
    }

    @Override
    public Optional<String> id() {
        return Optional.ofNullable(source).flatMap(FrameSource::id);
    }

    @Override
    public boolean isLast(Frame frame) {
        FrameSource opened = source;
        return opened == null ? frame.isLast() : opened.isLast(frame);
    }

    @Override
    public void close() {
        FrameSource opened;
        synchronized (this) {
            closed = true;
            opened = source;
        }
        work.cancel(true);
        if (opened != null) {
            opened.close();
        }
    }

    private void opened(@Nullable FrameSource opened, @Nullable Throwable failed) {
        if (opened != null) {
            opened.onReady(() -> wake.run());
            if (!take(opened)) {
                opened.close();
            }
        } else if (failed != null && !work.isCancelled()) {
            failure = ServerErrors.problemOf(failed);
        }
        wake.run();
    }

    private synchronized boolean take(FrameSource opened) {
        source = closed ? null : opened;
        return !closed;
    }
}
