package dev.pjs.frame;

import dev.pjs.document.Document;
import dev.pjs.document.Excerpt;
import dev.pjs.document.Part;
import dev.pjs.frame.diff.DiffAbandoned;
import dev.pjs.frame.diff.Differ;
import dev.pjs.frame.late.DraftContent;
import dev.pjs.internal.Internal;
import dev.pjs.priority.PriorityStrategy;
import dev.pjs.priority.Ranking;
import dev.pjs.priority.Rule;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/**
 * The frames that take a receiver from one version of a document to another: edits (U2), or a whole load (U7). The last
 * is a {@code complete} with the new version. Immutable: compute it once, and let any number of readers share it.
 */
public final class Update implements Iterable<Frame> {
    /** Why an update is a whole load. Later releases may add constants. */
    public enum Fallback {
        /** The edits would be larger than the document. */
        TOO_LARGE,
        /** Finding the edits would take too much time or memory. */
        TOO_COSTLY,
        /** The versions differ at a place that is nested too deeply. */
        TOO_DEEP,
        /** There is nothing to compare with: the old version lacks the part, or a server lacks the memory. */
        NO_BASE;

        /** The name in lower case, as metrics and logs have it. */
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** What a receiver that holds no version gives as {@code since}. */
    private static final String NO_VERSION = "0";

    private final String base;
    private final String version;
    private final List<Frame> frames;
    private final @Nullable Plan wholeLoad;
    private final @Nullable Fallback fallback;

    private Update(
            String base, String version, List<Frame> frames, @Nullable Plan wholeLoad, @Nullable Fallback fallback) {
        this.base = base;
        this.version = version;
        this.frames = frames;
        this.wholeLoad = wholeLoad;
        this.fallback = fallback;
    }

    /** Compares two versions. {@code dev.pjs.Pjs} does the same with defaults for what is not given. */
    @Internal
    public static Update of(
            Document base,
            Document next,
            List<Rule> rules,
            PriorityStrategy strategy,
            int frameBytes,
            Encoding encoding) {
        return of(base, Part.WHOLE.cut(next), rules, strategy, frameBytes, encoding);
    }

    /** The same for a part. The base is that part of the old version, or null if it had no such place. */
    @Internal
    public static Update of(
            @Nullable Document base,
            Excerpt next,
            List<Rule> rules,
            PriorityStrategy strategy,
            int frameBytes,
            Encoding encoding) {
        return new Request(next, rules, strategy, strategy, frameBytes, encoding).from(base);
    }

    /** The same for a part of a draft with its own priorities. Throws {@link IllegalArgumentException} if a value is late. */
    @Internal
    public static Update of(
            @Nullable Document base,
            Draft next,
            Part part,
            List<Rule> rules,
            PriorityStrategy strategy,
            int frameBytes,
            Encoding encoding) {
        if (next.whole().isEmpty()) {
            throw new IllegalArgumentException("a value comes late (expected all to be gathered before an update)");
        }
        DraftContent.MarkedExcerpt cut = next.content().cut(part);
        return new Request(cut.excerpt(), rules, strategy, cut.marks().over(strategy), frameBytes, encoding).from(base);
    }

    /** The answer to a receiver that holds the newest version already: only a {@code complete} (U2). */
    public static Update unchanged(String version) {
        return unchanged(version, OptionalInt.empty());
    }

    /** The same for a part, with the number of rows in all if it is a range of them. */
    @Internal
    public static Update unchanged(String version, OptionalInt total) {
        return ofEdits(version, version, List.of(), total);
    }

    private static Update ofEdits(String base, String version, List<Frame> edits, OptionalInt total) {
        Frame complete = Frame.complete(edits.size(), false).withTotal(total);
        List<Frame> frames = new ArrayList<>(edits);
        frames.add((edits.isEmpty() ? complete.withText("base", base) : complete).withText("version", version));
        return new Update(base, version, List.copyOf(frames), null, null);
    }

    /** The new version and how to send it. The strategies differ where the new one has priorities of its own. */
    private record Request(
            Excerpt next,
            List<Rule> rules,
            PriorityStrategy baseStrategy,
            PriorityStrategy strategy,
            int frameBytes,
            Encoding encoding) {

        Request {
            Plan.checkFrameBytes(frameBytes);
            if (encoding == Encoding.JSON_PATCH) {
                throw new IllegalArgumentException("encoding: json-patch has no updates (expected plain or packed)");
            }
        }

        Update from(@Nullable Document base) {
            String version = next.document().version();
            if (base == null) {
                return wholeLoad(NO_VERSION, Fallback.NO_BASE);
            } else if (base.version().equals(version)) {
                return unchanged(version, next.total());
            }
            List<Frame> edits;
            try {
                edits = edits(base);
            } catch (DiffAbandoned stopped) {
                return wholeLoad(base.version(), fallbackFor(stopped));
            }
            if (!edits.isEmpty() && loadsInFewerBytes(bytesOf(edits))) {
                return wholeLoad(base.version(), Fallback.TOO_LARGE);
            }
            List<Frame> sent = encoding == Encoding.PACKED
                    ? edits.stream().map(Frame::packed).toList()
                    : edits;
            return ofEdits(base.version(), version, sent, next.total());
        }

        private List<Frame> edits(Document base) {
            List<Frame> edits = new ArrayList<>();
            for (Differ.EditFrame edit : Differ.diff(
                    base,
                    next.document(),
                    old -> Ranking.of(next.with(old), rules, baseStrategy),
                    current -> Ranking.of(next.with(current), rules, strategy),
                    frameBytes)) {
                edits.add(Frame.written(Frame.Type.EDIT, edits.size(), edit.priority(), edit.json()));
            }
            return edits;
        }

        /** Compares the plain forms. A load is no smaller than its document, so it is seldom planned to find out. */
        private boolean loadsInFewerBytes(long editBytes) {
            if (editBytes <= next.document().size()) {
                return false;
            }
            Plan load = Plan.of(next, rules, strategy, frameBytes, Encoding.PLAIN);
            return bytesOf(load) - Frame.complete(load.lastSeq(), false).size() < editBytes;
        }

        private Update wholeLoad(String base, Fallback cause) {
            Plan plan = Plan.of(next, rules, strategy, frameBytes, encoding).versioned();
            return new Update(base, plan.version(), List.of(), plan, cause);
        }

        private static Fallback fallbackFor(DiffAbandoned stopped) {
            return switch (stopped.reason()) {
                case TOO_LARGE -> Fallback.TOO_LARGE;
                case TOO_COSTLY -> Fallback.TOO_COSTLY;
                case TOO_DEEP -> Fallback.TOO_DEEP;
            };
        }

        private static long bytesOf(Iterable<Frame> frames) {
            long bytes = 0;
            for (Frame frame : frames) {
                bytes += frame.size() + 1;
            }
            return bytes;
        }
    }

    /** The version that was compared, which a receiver of edits must hold. */
    public String base() {
        return base;
    }

    /** The version that a receiver holds afterwards. */
    public String version() {
        return version;
    }

    /** Whether the two versions are the same. */
    public boolean isUnchanged() {
        return base.equals(version);
    }

    /** The plan whose frames these are, if they are a whole load and not edits. It can be resumed. */
    public Optional<Plan> wholeLoad() {
        return Optional.ofNullable(wholeLoad);
    }

    /** Why this is a whole load, if it is one. */
    public Optional<Fallback> fallback() {
        return Optional.ofNullable(fallback);
    }

    /** About how many bytes of heap the update holds on to. Edits hold neither document; a whole load also holds the new one. */
    public long footprint() {
        return wholeLoad != null
                ? wholeLoad.footprint()
                : frames.stream().mapToLong(frame -> frame.size() + 96L).sum();
    }

    /** The frames in order, the last of them {@code complete}. */
    @Override
    public Iterator<Frame> iterator() {
        return wholeLoad != null ? wholeLoad.iterator() : frames.iterator();
    }

    /** The frames for reactive code. Every subscriber gets them all, on the thread that asks for them. */
    public Flow.Publisher<Frame> publisher() {
        return new FramePublisher(wake -> {
            Iterator<Frame> remaining = iterator();
            return remaining::next;
        });
    }

    /** Writes the frames as NDJSON and flushes after each, so that none waits for the next. Leaves the stream open. */
    public void writeTo(OutputStream out) throws IOException {
        for (Frame frame : this) {
            byte[] line = new byte[frame.size() + 1];
            frame.copyTo(line, 0);
            line[frame.size()] = '\n';
            out.write(line);
            out.flush();
        }
    }
}
