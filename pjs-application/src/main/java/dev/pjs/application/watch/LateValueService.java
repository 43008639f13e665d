package dev.pjs.application.watch;

import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.resource.Reservation;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.document.Excerpt;
import dev.pjs.document.Part;
import dev.pjs.frame.Draft;
import dev.pjs.frame.LiveStream;
import dev.pjs.topic.Revision;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/**
 * Answers reads of drafts, whose values may come late, as {@link VersionService} does for content that is at hand.
 * Thread-safe. Each method takes over its draft, and cancels the late values that are not needed. They start on the
 * calling thread, so do not call it on an event loop.
 */
@Singleton
public final class LateValueService {
    private final VersionService versions;
    private final Settings settings;
    private final ResourceGuard guard;
    private final Executor workers;

    @Inject
    public LateValueService(VersionService versions, Settings settings, ResourceGuard guard, Executor workers) {
        this.versions = versions;
        this.settings = settings;
        this.guard = guard;
        this.workers = workers;
    }

    /**
     * The stream that the options ask for. Late values are sent as they come, unless the client holds a version with
     * which they can be compared: then they are gathered first.
     *
     * @param grace how long to hold patches back for a late value of higher priority
     * @param changes called only for a watch
     */
    public OpenStream open(
            String resource, Draft draft, Duration grace, StreamOptions options, Supplier<VersionFeed> changes) {
        Optional<Snapshot> atHand = atHand(resource, draft, options);
        if (atHand.isPresent()) {
            return versions.open(atHand.get(), options, changes);
        } else if (options.isVersioned() && !options.resumes() && versions.hasBase(resource, options.since())) {
            LiveStream values = partOf(draft, options);
            FrameSource update = DeferredSource.of(
                    gather(values, options.part()),
                    revision -> versions.open(versions.snapshot(resource, revision), options, changes)
                            .frames());
            return new OpenStream(update, values.start().total());
        }
        LateFrames frames;
        Reservation memory = reserveForRanking(draft, options);
        try {
            frames = new LateFrames(stream(draft, options).grace(grace));
        } finally {
            memory.close();
        }
        OptionalInt total = options.hasPart() ? frames.peekTotal() : OptionalInt.empty();
        if (!options.isVersioned()) {
            return new OpenStream(frames, total);
        }
        FrameSource load = new VersionedLoad(
                frames,
                recorder(options),
                workers,
                (revision, complete) ->
                        versions.afterLoad(versions.snapshot(resource, revision), complete, options, changes),
                options.watches() ? () -> versions.await(resource, options, changes.get()) : null);
        return new OpenStream(load, total);
    }

    /** The document or the part that the options ask for, once it is all there. Cancelling the result cancels the work. */
    public CompletableFuture<Excerpt> part(String resource, Draft draft, StreamOptions options) {
        Optional<Snapshot> atHand = atHand(resource, draft, options);
        if (atHand.isPresent()) {
            return CompletableFuture.completedFuture(versions.part(atHand.get(), options));
        }
        return Futures.map(gather(draft, options), Revision::content);
    }

    /**
     * The content of a draft, once it is all there. If it has late values, that is only the options' part. Cancelling the
     * result cancels the work.
     */
    public CompletableFuture<Revision> gather(Draft draft, StreamOptions options) {
        return draft.whole().isPresent()
                ? CompletableFuture.completedFuture(whole(draft))
                : gather(partOf(draft, options), options.part());
    }

    private LiveStream partOf(Draft draft, StreamOptions options) {
        return stream(draft, options.partOnly()).onFailure(LateFrames::log);
    }

    private CompletableFuture<Revision> gather(LiveStream stream, Part part) {
        Executor admitted = task -> {
            guard.admit(ResourceGuard.Work.ORDINARY);
            workers.execute(task);
        };
        return Futures.map(
                stream.gather(admitted), document -> Revision.ofPart(Excerpt.of(part, document, stream.total())));
    }

    /** Cancels the late values of a draft that will not be sent. */
    public void discard(Draft draft) {
        if (draft.whole().isEmpty()) {
            stream(draft, StreamOptions.NONE).close();
        }
    }

    /** The content to answer from, unless that needs the late values. */
    private Optional<Snapshot> atHand(String resource, Draft draft, StreamOptions options) {
        if (draft.whole().isPresent()) {
            return Optional.of(versions.snapshot(resource, whole(draft)));
        }
        return options.sameContentAs().map(id -> {
            discard(draft);
            return versions.earlier(resource, id);
        });
    }

    private Revision whole(Draft draft) {
        Revision revision = Revision.of(draft);
        settings.limits().checkSize(revision.document().size());
        settings.limits().checkDepth(revision.document().depth());
        return revision;
    }

    /** What a draft has at hand is ranked when its stream starts, and the client's rules decide how much memory that takes. */
    private Reservation reserveForRanking(Draft draft, StreamOptions options) {
        try {
            return guard.reserveForRanking(draft.ready(), options.rules());
        } catch (RuntimeException refused) {
            discard(draft);
            throw refused;
        }
    }

    private LiveStream stream(Draft draft, StreamOptions options) {
        return options.stream(draft, settings.limits()).timeout(settings.get(Setting.LATE_TIMEOUT));
    }

    private LoadRecorder recorder(StreamOptions options) {
        return new LoadRecorder(settings.limits(), guard, options.part());
    }
}
