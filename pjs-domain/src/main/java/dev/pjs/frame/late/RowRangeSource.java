package dev.pjs.frame.late;

import dev.pjs.document.Document;
import dev.pjs.document.Node;
import dev.pjs.document.Part;
import org.jspecify.annotations.Nullable;

/** A range of the rows of another source. Earlier rows are dropped, and the source is cancelled after the last. */
final class RowRangeSource implements ChunkSource {
    private static final DraftContent NO_ROWS =
            DraftContent.of(Document.of("[]")).deduplicated();

    private final ChunkSource source;
    private Runnable wake = () -> {};
    private int toSkip;
    private int toGive;
    private boolean gaveChunk;

    RowRangeSource(ChunkSource source, int from, int to) {
        this.source = source;
        this.toSkip = from;
        this.toGive = to - from;
    }

    @Override
    public void start(Runnable onSignal) {
        wake = onSignal;
        if (toGive > 0) {
            source.start(onSignal);
        }
    }

    /** A range without rows gives one empty chunk. */
    @Override
    public @Nullable DraftContent take() {
        DraftContent chunk = toGive > 0 ? source.take() : null;
        DraftContent wanted = chunk != null ? select(chunk) : !gaveChunk && hasEnded() ? NO_ROWS : null;
        gaveChunk |= wanted != null;
        return wanted;
    }

    @Override
    public boolean isDrained() {
        return gaveChunk && hasEnded();
    }

    @Override
    public @Nullable Throwable failure() {
        return toGive > 0 ? source.failure() : null;
    }

    @Override
    public void cancel() {
        source.cancel();
    }

    private boolean hasEnded() {
        return toGive == 0 || source.isDrained();
    }

    private @Nullable DraftContent select(DraftContent chunk) {
        Node rows = chunk.document().root();
        int from = Math.min(toSkip, rows.childCount());
        int count = Math.min(toGive, rows.childCount() - from);
        toSkip -= from;
        toGive -= count;
        if (count == 0) {
            chunk.discard();
            wake.run();
            return null;
        } else if (toGive == 0) {
            source.cancel();
        }
        return new DraftCopy(rows, Part.WHOLE.rows(from, from + count).cutAt(rows)).of(chunk);
    }
}
