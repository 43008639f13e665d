package dev.pjs.application.watch;

import dev.pjs.application.monitoring.ServerMetrics;
import dev.pjs.application.request.Problem;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.DeliveryMetrics;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.document.Document;
import dev.pjs.document.Excerpt;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Plan;
import dev.pjs.topic.Encoder;
import dev.pjs.topic.Revision;
import dev.pjs.topic.Step;
import dev.pjs.topic.Topic;
import dev.pjs.topic.TopicReader;
import dev.pjs.topic.VersionStore;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/**
 * Answers reads of any resource by {@code since}, {@code watch}, {@code at}, {@code rows} and {@code of}. It holds the
 * server's old versions, within {@code version_memory}. Thread-safe. Its methods may plan or compare documents, so do not
 * call them on an event loop.
 */
@Singleton
public final class VersionService implements AutoCloseable {
    /** The length of a stream's id. A version is longer. */
    private static final int ID_LENGTH = 16;

    private static final String STOPPING = "the server is stopping";

    private final ResourceGuard guard;
    private final Duration lifetime;
    private final VersionStore store;
    private final Pollers pollers;
    private final Set<WatchSource> watches = ConcurrentHashMap.newKeySet();
    private volatile boolean closed;

    @Inject
    VersionService(Settings settings, ResourceGuard guard, Executor workers, ServerMetrics metrics) {
        this(settings, guard, workers, (DeliveryMetrics) metrics);
    }

    public VersionService(Settings settings, ResourceGuard guard, Executor workers, DeliveryMetrics metrics) {
        long budget = settings.get(Setting.VERSION_MEMORY);
        VersionStore versions = new VersionStore(budget, workers, metrics::updateFellBack);
        Set<WatchSource> open = watches;
        guard.registerCache(share -> {
            if (share == 0) {
                open.forEach(WatchSource::cutOffIfFarBehind);
            }
            versions.resize((long) (share * budget));
        });
        this.guard = guard;
        this.lifetime = settings.get(Setting.WATCH_LIFETIME);
        this.store = versions;
        this.pollers = new Pollers(workers);
    }

    /** A snapshot of content that was made for one request, and so is planned anew. */
    public Snapshot snapshot(String resource, Revision revision) {
        return new Snapshot(resource, revision, options -> plan(revision, options));
    }

    /** A snapshot of a topic's newest version, whose plans are shared. Throws a 404 if it has none yet. */
    public Snapshot snapshot(String resource, Topic topic) {
        return shared(
                resource,
                topic.revision().orElseThrow(() -> new Problem(404, "not_found", "nothing has been published yet")));
    }

    /** Plans a revision within a reservation of memory, for a caller that has a cache of its own. */
    public Plan plan(Revision revision, StreamOptions options) {
        Encoder encoder = encoder(options);
        return encoder.load(encoder.cut(revision));
    }

    /** Keeps a version as a base although no reader of this node has been sent it. */
    public void keep(String resource, Document document) {
        store.keep(resource, document);
    }

    /** The document or the part that the options ask for, for a client that wants plain JSON. */
    public Excerpt part(Snapshot current, StreamOptions options) {
        return encoder(options).cut(select(current, options).revision()).excerpt();
    }

    /** The whole load that the options ask for, by any option but {@code since} and {@code watch}. */
    public Plan load(Snapshot current, StreamOptions options) {
        return window(select(current, options), options);
    }

    /**
     * The stream that the options ask for: a load, an update or a watch.
     *
     * @param changes called only for a watch
     */
    public OpenStream open(Snapshot current, StreamOptions options, Supplier<VersionFeed> changes) {
        if (!options.isVersioned()) {
            Plan plan = load(current, options);
            return new OpenStream(FrameSource.of(plan), plan.total());
        }
        Snapshot selected = select(current, options);
        Revision revision = selected.revision();
        String held = options.since();
        Step step = options.resumes()
                ? Step.load(
                        window(selected, options),
                        encoder(options).cut(revision).excerpt(),
                        null)
                : store.step(
                        held,
                        store.base(current.resource(), held),
                        revision,
                        encoder(options),
                        () -> window(selected, options));
        return new OpenStream(begin(current, revision, step, options, changes), step.total());
    }

    /** As {@link #open(Snapshot, StreamOptions, Supplier)}, for a topic. A watch may begin before its first version. */
    public OpenStream open(String resource, Topic topic, StreamOptions options) {
        VersionFeed changes = () -> topic;
        return options.watches() && topic.revision().isEmpty()
                ? new OpenStream(await(resource, options, changes), OptionalInt.empty())
                : open(snapshot(resource, topic), options, () -> changes);
    }

    /**
     * The changes of a resource that must be read again to find them.
     *
     * @param key equal for the watchers that may share a poll
     * @param readAt when the watcher's own request began to read it, by {@link System#nanoTime}
     */
    public VersionFeed poll(Object key, Pollers.Source source, Duration interval, long readAt) {
        return pollers.join(key, source, interval, readAt);
    }

    /** Ends every watch, and each one that begins later, in a way that makes its client reconnect. */
    @Override
    public void close() {
        closed = true;
        watches.forEach(watch -> watch.askToReconnect(STOPPING));
    }

    boolean hasBase(String resource, String version) {
        return store.base(resource, version) != null;
    }

    /** The content that {@code of} names, for a resource whose current content is not at hand. */
    Snapshot earlier(String resource, String id) {
        Revision revision = store.content(resource, id, null);
        if (revision == null) {
            throw changed(id);
        }
        return shared(resource, revision);
    }

    /** The rest of a stream whose whole load has been sent, all but its {@code complete}. */
    FrameSource afterLoad(Snapshot loaded, Frame complete, StreamOptions options, Supplier<VersionFeed> changes) {
        Revision revision = loaded.revision();
        String fallback = options.since().equals(VersionStore.NO_VERSION) ? null : VersionStore.UNKNOWN_BASE;
        Step step = new Step(
                List.of(complete), revision.document(), revision.content().total(), null, fallback);
        return begin(loaded, revision, step, options, changes);
    }

    /** A watch that has nothing to send until a version is published. */
    FrameSource await(String resource, StreamOptions options, VersionFeed changes) {
        return watch(changes.topic().watcher(store, resource, encoder(options), options.since()), changes);
    }

    private FrameSource begin(
            Snapshot current, Revision target, Step step, StreamOptions options, Supplier<VersionFeed> changes) {
        store.keepContent(current.resource(), step.document().version(), target);
        if (!options.watches()) {
            store.sending(current.resource(), step);
            return once(step);
        }
        VersionFeed later = changes.get();
        later.offer(current.revision());
        TopicReader reader = later.topic().watcher(store, current.resource(), encoder(options), options.since());
        reader.beginWith(step, target);
        return watch(reader, later);
    }

    private FrameSource watch(TopicReader reader, VersionFeed changes) {
        WatchSource watch = new WatchSource(reader, changes, lifetime, watches::remove);
        watches.add(watch);
        if (closed) {
            watch.askToReconnect(STOPPING);
        }
        return watch;
    }

    private Plan window(Snapshot snapshot, StreamOptions options) {
        Plan plan = snapshot.planner().apply(options);
        store.keepContent(snapshot.resource(), plan.id(), snapshot.revision());
        return options.window(plan);
    }

    /** The content that {@code of} names, which is the current one if the option is not given. */
    private Snapshot select(Snapshot current, StreamOptions options) {
        String id = options.sameContentAs().orElse(null);
        if (id == null) {
            return current;
        }
        Revision kept = store.content(current.resource(), id, current.revision());
        if (kept != null) {
            return kept.document() == current.revision().document() ? current : shared(current.resource(), kept);
        } else if (names(id, current, options.withoutPart()) || (options.hasPart() && names(id, current, options))) {
            store.keepContent(current.resource(), id, current.revision());
            return current;
        }
        throw changed(id);
    }

    private boolean names(String id, Snapshot snapshot, StreamOptions options) {
        return id.equals(
                id.length() == ID_LENGTH
                        ? snapshot.planner().apply(options).id()
                        : encoder(options)
                                .cut(snapshot.revision())
                                .excerpt()
                                .document()
                                .version());
    }

    private Snapshot shared(String resource, Revision revision) {
        return new Snapshot(resource, revision, options -> store.plan(revision, encoder(options)));
    }

    private Encoder encoder(StreamOptions options) {
        return new GuardedEncoder(options.planSettings(), guard);
    }

    private static Problem changed(String id) {
        return new Problem(409, "changed", "the content is no longer that of '" + id + "'");
    }

    private static FrameSource once(Step step) {
        Iterator<Frame> frames = step.frames().iterator();
        String id = step.id();
        // Only a whole load has an id. The size of an update is not known.
        OptionalLong size = id == null
                ? OptionalLong.empty()
                : OptionalLong.of(step.document().size());
        return new FrameSource() {
            @Override
            public OptionalLong expectedBytes() {
                return size;
            }

            @Override
            public Frame poll() {
                return frames.next();
            }

            @Override
            public Optional<String> id() {
                return Optional.ofNullable(id);
            }
        };
    }
}
