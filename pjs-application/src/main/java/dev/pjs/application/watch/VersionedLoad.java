package dev.pjs.application.watch;

import dev.pjs.application.transport.FrameSource;
import dev.pjs.frame.Frame;
import dev.pjs.topic.Revision;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The whole load of a draft with late values, for a client that wants its version. Frames go out as they are ready, and
 * are put together on the side. Only the {@code complete} waits, for the version to be computed on a worker.
 */
final class VersionedLoad implements FrameSource {
    private final LateFrames frames;
    private final Executor workers;
    private final BiFunction<Revision, Frame, FrameSource> afterWhole;
    private final @Nullable Supplier<FrameSource> afterPartial;
    private @Nullable LoadRecorder recorder;
    private @Nullable FrameSource rest;
    private Runnable wake = () -> {};

    /**
     * Takes over the frames.
     *
     * @param afterWhole gives the rest of the stream, which begins with this {@code complete}
     * @param afterPartial gives what follows a {@code complete} without a version; null if the stream ends there
     */
    VersionedLoad(
            LateFrames frames,
            LoadRecorder recorder,
            Executor workers,
            BiFunction<Revision, Frame, FrameSource> afterWhole,
            @Nullable Supplier<FrameSource> afterPartial) {
        this.frames = frames;
        this.recorder = recorder;
        this.workers = workers;
        this.afterWhole = afterWhole;
        this.afterPartial = afterPartial;
    }

    @Override
    public @Nullable Frame poll() {
        if (rest != null) {
            return rest.poll();
        }
        Frame frame = frames.poll();
        if (frame == null) {
            return null;
        } else if (frame.type() == Frame.Type.ERROR) {
            recorder = null; // a part is missing, so there will be no version
        }
        LoadRecorder whole = recorder;
        if (whole != null) {
            whole.add(frame);
        }
        if (frame.type() != Frame.Type.COMPLETE) {
            return frame;
        }
        recorder = null;
        if (whole != null) {
            return continueWith(DeferredSource.of(
                            CompletableFuture.supplyAsync(() -> finish(whole, frame), workers), Supplier::get))
                    .poll();
        } else if (afterPartial != null) {
            continueWith(afterPartial.get());
        }
        return frame;
    }

    @Override
    public void onReady(Runnable ready) {
        wake = ready;
        frames.onReady(ready);
    }

    @Override
    public Optional<String> id() {
        return rest == null ? Optional.empty() : rest.id();
    }

    @Override
    public boolean isLast(Frame frame) {
        return rest == null ? frame.isLast() : rest.isLast(frame);
    }

    @Override
    public void close() {
        frames.close();
        if (rest != null) {
            rest.close();
        }
    }

    /** Does the costly part. The rest is opened only if the reader is still there. */
    private Supplier<FrameSource> finish(LoadRecorder whole, Frame complete) {
        Revision revision = whole.revision(complete);
        String json = complete.toString();
        Frame versioned = Frame.parse(json.substring(0, json.length() - 1) + ",\"version\":\""
                + revision.document().version() + "\"}");
        return () -> afterWhole.apply(revision, versioned);
    }

    private FrameSource continueWith(FrameSource next) {
        rest = next;
        next.onReady(wake);
        return next;
    }
}
