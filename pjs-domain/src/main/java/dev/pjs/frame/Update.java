package dev.pjs.frame;

import dev.pjs.document.Document;
import dev.pjs.internal.Internal;
import dev.pjs.priority.PriorityStrategy;
import dev.pjs.priority.Rule;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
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
        TOO_DEEP;

        /** The name in lower case, as metrics and logs have it. */
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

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
        if (encoding == Encoding.JSON_PATCH) {
            throw new IllegalArgumentException("encoding: json-patch has no updates (expected plain or packed)");
        }
        if (base.version().equals(next.version())) {
            return unchanged(next.version());
        }
        Plan plan = Plan.of(next, rules, strategy, frameBytes, encoding).versioned();
        return new Update(base.version(), next.version(), List.of(), plan, Fallback.TOO_COSTLY);
    }

    /** The answer to a receiver that holds the newest version already: only a {@code complete} (U2). */
    public static Update unchanged(String version) {
        Frame complete = Frame.complete(0, false).withText("base", version).withText("version", version);
        return new Update(version, version, List.of(complete), null, null);
    }

    /** The version that a receiver must hold. */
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
