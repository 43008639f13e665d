package dev.pjs.application.binding;

import dev.pjs.document.Document;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Limits;
import dev.pjs.document.TokenIndexer;
import dev.pjs.frame.Draft;
import dev.pjs.frame.Late;
import dev.pjs.priority.Priority;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Collects the JSON of one object, and the positions of its annotated and late values.
 *
 * @param <C> the generator's state for an open container
 */
public abstract class DraftBuffer<C> extends OutputStream {
    private final Limits limits;
    private final PriorityRangeLog<C> ranges;
    private final Map<JsonPointer, Late> lateValues = new HashMap<>();
    private final TokenIndexer tokens = new TokenIndexer();
    private final List<byte[]> pieces = new ArrayList<>();
    private int size;

    protected DraftBuffer(Limits limits, WriteContexts<C> contexts) {
        this.limits = limits;
        this.ranges = new PriorityRangeLog<>(contexts);
    }

    /** Gives a priority to what is written in a container from now until {@link #closeRange}, which takes the result. */
    public final int openRange(C container, Priority priority) {
        return ranges.open(container, priority);
    }

    public final void closeRange(int range, C container) {
        ranges.close(range, container);
    }

    /** Registers the {@code null} at a pointer as the placeholder of a late value. */
    public final void addLate(String pointer, Late value) {
        lateValues.put(JsonPointer.of(pointer), value);
    }

    @Override
    public final void write(int b) {
        write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public final void write(byte[] source, int offset, int length) {
        limits.checkSize((long) size + length);
        pieces.add(Arrays.copyOfRange(source, offset, offset + length));
        size += length;
    }

    /** How many bytes have been written. */
    public final int size() {
        return size;
    }

    /** Where a generator may report its tokens. If it does not, the text is parsed. */
    public final TokenIndexer tokens() {
        return tokens;
    }

    /** {@code rootValues} is how many values the generator has written outside all containers, or 0 if that is unknown. */
    public final Draft toDraft(int rootValues) {
        Document document = tokens.finish(pieces, rootValues, limits);
        Draft draft = Draft.of(document);
        if (!ranges.isEmpty()) {
            draft = draft.ranked(new AnnotationStrategy(document, ranges));
        }
        return lateValues.isEmpty() ? draft : draft.with(lateValues);
    }
}
