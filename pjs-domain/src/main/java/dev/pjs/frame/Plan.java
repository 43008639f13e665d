package dev.pjs.frame;

import dev.pjs.document.Document;
import dev.pjs.document.Excerpt;
import dev.pjs.document.Part;
import dev.pjs.frame.cut.Patches;
import dev.pjs.frame.cut.Planner;
import dev.pjs.frame.cut.Skeleton;
import dev.pjs.frame.cut.SmallDocument;
import dev.pjs.frame.late.DraftContent;
import dev.pjs.frame.wire.Wire;
import dev.pjs.internal.Internal;
import dev.pjs.priority.Priority;
import dev.pjs.priority.PriorityStrategy;
import dev.pjs.priority.Ranking;
import dev.pjs.priority.Rule;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.OptionalInt;
import java.util.concurrent.Flow;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The frames of one document, ready to be pulled. Immutable: plan once, and let any number of readers share it from any
 * thread. A reader is a counter, and a frame is written by copying ranges of the document.
 *
 * <p>{@link #after}, {@link #minPriority} and {@link #maxPatches} give cheap views of a part of the same sequence.
 */
public final class Plan implements Iterable<Frame> {
    /** The size of a frame's data unless another is asked for (F5). */
    public static final int DEFAULT_FRAME_BYTES = 16_384;
    /** The least that may be asked for. */
    public static final int MIN_FRAME_BYTES = Wire.MIN_FRAME_BYTES;
    /** The most that may be asked for. */
    public static final int MAX_FRAME_BYTES = Wire.MAX_FRAME_BYTES;

    private record Whole(
            Excerpt excerpt,
            long id,
            Frame skeleton,
            Patches patches,
            Encoding encoding,
            List<Rule> unusedRules,
            Supplier<String> version,
            boolean versioned) {
        Whole withVersion(Supplier<String> source, boolean sent) {
            return new Whole(excerpt, id, skeleton, patches, encoding, unusedRules, source, sent);
        }
    }

    private final Whole whole;
    private final int firstSeq;
    private final Priority minPriority;
    private final int maxPatches;

    private Plan(Whole whole, int firstSeq, Priority minPriority, int maxPatches) {
        this.whole = whole;
        this.firstSeq = firstSeq;
        this.minPriority = minPriority;
        this.maxPatches = maxPatches;
    }

    /** Plans a document in {@link Encoding#PLAIN}. */
    @Internal
    public static Plan of(Document document, List<Rule> rules, PriorityStrategy strategy, int frameBytes) {
        return of(document, rules, strategy, frameBytes, Encoding.PLAIN);
    }

    /** Plans a document. {@code dev.pjs.Pjs} does the same with defaults for what is not given. */
    @Internal
    public static Plan of(
            Document document, List<Rule> rules, PriorityStrategy strategy, int frameBytes, Encoding encoding) {
        return of(Part.WHOLE.cut(document), rules, strategy, frameBytes, encoding);
    }

    /** Plans a part of a document. The rules are written from the root of the whole. */
    @Internal
    public static Plan of(
            Excerpt excerpt, List<Rule> rules, PriorityStrategy strategy, int frameBytes, Encoding encoding) {
        checkFrameBytes(frameBytes);
        Document document = excerpt.document();
        Ranking ranking = Ranking.of(excerpt, rules, strategy);
        byte[] small =
                ranking.isUniform() && encoding != Encoding.JSON_PATCH ? SmallDocument.skeletonOf(document) : null;
        if (small != null) {
            Priority priority = ranking.priorityOf(document.root());
            long checksum = document.checksum() + priority.value();
            return of(excerpt, checksum, small, Patches.allInOne(document, priority), encoding, ranking);
        }
        Planner planner = new Planner(document, ranking, frameBytes, encoding == Encoding.JSON_PATCH);
        if (planner.metDuplicateNames()) {
            // Duplicates only matter in an object that is taken apart, so they are not looked for anywhere else.
            Plan plan = of(excerpt.with(document.withoutDuplicateNames()), rules, strategy, frameBytes, encoding);
            String version = document.version(); // of the source, since no option may change it (U1)
            return plan.with(plan.whole.withVersion(() -> version, false));
        }
        Patches patches = planner.patches();
        byte[] skeleton = planner.skeleton().content();
        return of(excerpt, patches.checksum(skeleton), skeleton, patches, encoding, ranking);
    }

    private static Plan of(
            Excerpt excerpt, long checksum, byte[] skeleton, Patches patches, Encoding encoding, Ranking ranking) {
        // Encodings never share an id, even for a document that needs no patch. Nor do the same rows of another total.
        long id = checksum
                ^ (encoding == Encoding.PLAIN ? 0 : encoding.toString().hashCode())
                ^ ((excerpt.total().orElse(-1) + 1L) << Integer.SIZE);
        Whole whole = new Whole(
                excerpt,
                id,
                Frame.skeleton(Skeleton.withId(id, skeleton)).withTotal(excerpt.total()),
                patches,
                encoding,
                ranking.unusedRules(),
                excerpt.document()::version,
                false);
        return new Plan(whole, 0, Priority.MIN, Integer.MAX_VALUE);
    }

    /** Plans a draft with its own priorities. Throws {@link IllegalArgumentException} if a value of it is late. */
    @Internal
    public static Plan of(Draft draft, List<Rule> rules, PriorityStrategy strategy, int frameBytes, Encoding encoding) {
        return of(draft, Part.WHOLE, rules, strategy, frameBytes, encoding);
    }

    /** The same for a part of the draft. */
    @Internal
    public static Plan of(
            Draft draft, Part part, List<Rule> rules, PriorityStrategy strategy, int frameBytes, Encoding encoding) {
        DraftContent content = draft.content();
        if (!content.lateEntries().isEmpty()) {
            throw new IllegalArgumentException(
                    "'" + content.lateEntries().get(0).placeholder().pointer()
                            + "' comes late (expected a stream, not a plan)");
        }
        DraftContent.MarkedExcerpt cut = content.cut(part);
        return of(cut.excerpt(), rules, cut.marks().over(strategy), frameBytes, encoding);
    }

    /** Returns the size if frames may have it, and otherwise throws {@link IllegalArgumentException}. */
    @Internal
    public static int checkFrameBytes(int frameBytes) {
        if (frameBytes < MIN_FRAME_BYTES || frameBytes > MAX_FRAME_BYTES) {
            throw new IllegalArgumentException(
                    "frame_bytes: " + frameBytes + " (expected " + MIN_FRAME_BYTES + " to " + MAX_FRAME_BYTES + ")");
        }
        return frameBytes;
    }

    /** The skeleton's id: a checksum of all the frames, so it is the same on every node that would send the same (R2). */
    public String id() {
        return HexFormat.of().toHexDigits(whole.id);
    }

    /** The {@linkplain Document#version version} of the document that was planned (U1). */
    public String version() {
        return whole.version.get();
    }

    /**
     * The same frames for a receiver that will ask for an {@link Update} later: {@code complete} has the {@link #version},
     * unless it is {@code partial}.
     */
    public Plan versioned() {
        return with(whole.withVersion(whole.version, true));
    }

    private Plan with(Whole changed) {
        return new Plan(changed, firstSeq, minPriority, maxPatches);
    }

    /** The document that the frames add up to. If a {@link Part} was asked for, it is that part alone. */
    public Document document() {
        return whole.excerpt.document();
    }

    /** If the document is a range of rows, how many there are in all. The skeleton and {@code complete} say so too. */
    public OptionalInt total() {
        return whole.excerpt.total();
    }

    /** The rules that select nothing in this document. */
    public List<Rule> unusedRules() {
        return whole.unusedRules;
    }

    /** About how many bytes of heap the plan holds on to, beside its document's. */
    public long footprint() {
        return whole.skeleton.size() + whole.patches.footprint();
    }

    /** Leaves out the patches below a priority. If there are any, the stream ends {@code partial} (R1). */
    public Plan minPriority(Priority priority) {
        return new Plan(whole, firstSeq, priority, maxPatches);
    }

    /** Stops after this many patches (R1). They are counted from the point of resuming, so a reader can page. */
    public Plan maxPatches(int count) {
        if (count < 0) {
            throw new IllegalArgumentException("max_frames: " + count + " (expected 0 or more)");
        }
        return new Plan(whole, firstSeq, minPriority, count);
    }

    /**
     * Goes on after a frame that the receiver has applied. If the point belongs to another plan, starts again with the
     * skeleton (R3).
     *
     * @throws IllegalArgumentException if the point has this plan's id and a frame that the plan does not have
     */
    public Plan after(ResumePoint point) {
        boolean current = point.id().equals(id());
        if (current && point.seq() > whole.patches.count()) {
            throw new IllegalArgumentException(
                    "after: " + point + " (this stream's last patch is " + whole.patches.count() + ")");
        }
        return new Plan(whole, current ? point.seq() + 1 : 0, minPriority, maxPatches);
    }

    /**
     * As {@link #after}, from a request's {@code Last-Event-ID} header or {@code after} parameter. Without one, as on a
     * first request, this is all the frames. From this plan's {@code ID:end} it is only {@code complete}.
     *
     * @throws IllegalArgumentException if the text is no resume point, or names a frame that the plan does not have
     */
    public Plan resume(@Nullable String lastEventId) {
        if (lastEventId == null || lastEventId.isEmpty()) {
            return this;
        } else if (lastEventId.endsWith(":end")) {
            String id = lastEventId.substring(0, lastEventId.lastIndexOf(':'));
            return after(new ResumePoint(id, whole.patches.count()));
        }
        return after(ResumePoint.parse(lastEventId));
    }

    /** This view, as it is for a reader who does not resume. */
    @Internal
    public Plan fromStart() {
        return new Plan(whole, 0, minPriority, maxPatches);
    }

    /** The {@code seq} of the first frame: 0, unless this view resumes. */
    public int firstSeq() {
        return firstSeq;
    }

    /** The {@code seq} of the last frame, which is {@code complete}. */
    public int lastSeq() {
        int before = Math.max(0, firstSeq - 1);
        return before + Math.max(0, Math.min(maxPatches, whole.patches.countFrom(minPriority) - before)) + 1;
    }

    /** The frames in order, the last of them {@code complete}. */
    @Override
    public Iterator<Frame> iterator() {
        Patches patches = whole.patches;
        int lastPatch = lastSeq() - 1;
        return new Iterator<>() {
            private int seq = firstSeq;

            @Override
            public boolean hasNext() {
                return seq <= lastPatch + 1;
            }

            @Override
            public Frame next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                int current = seq++;
                if (current == 0) {
                    return whole.skeleton;
                }
                if (current > lastPatch) {
                    boolean partial = lastPatch < patches.count();
                    Frame complete = Frame.complete(current, partial).withTotal(total());
                    return whole.versioned && !partial ? complete.withText("version", version()) : complete;
                }
                Frame patch = Frame.patch(patches, current);
                return whole.encoding == Encoding.PACKED ? patch.packed() : patch;
            }
        };
    }

    /** The frames for reactive code. Every subscriber gets them all, on the thread that asks for them. */
    public Flow.Publisher<Frame> publisher() {
        return new FramePublisher(wake -> {
            Iterator<Frame> frames = iterator();
            return frames::next;
        });
    }

    /** Writes the frames as NDJSON and flushes after each, so that none waits for the next. Leaves the stream open. */
    public void writeTo(OutputStream out) throws IOException {
        byte[] line = new byte[Math.min(document().size(), DEFAULT_FRAME_BYTES) + 256];
        for (Frame frame : this) {
            if (frame.size() >= line.length) {
                line = new byte[frame.size() + 256];
            }
            frame.copyTo(line, 0);
            line[frame.size()] = '\n';
            out.write(line, 0, frame.size() + 1);
            out.flush();
        }
    }
}
