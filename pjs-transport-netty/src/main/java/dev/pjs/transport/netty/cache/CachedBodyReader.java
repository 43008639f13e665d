package dev.pjs.transport.netty.cache;

import dev.pjs.application.transport.ByteSource;
import dev.pjs.transport.netty.flow.BytePump;
import dev.pjs.transport.netty.flow.ResponseLink;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One client's position in a {@link CachedBody}. It sends slices of the shared segments, and has no buffer of its own.
 */
public class CachedBodyReader implements BytePump.Supply {
    private final CachedBody body;
    private final Runnable onClose;
    private Consumer<CachedBody.Segment> onSegment = segment -> {};
    private Runnable wake = () -> {};
    private CachedBody.@Nullable Segment current;
    private int index;
    private int offset;
    private boolean ended;

    CachedBodyReader(CachedBody body, Runnable onClose) {
        this.body = body;
        this.onClose = onClose;
    }

    public OptionalLong size() {
        return body.size();
    }

    /** Sets a callback that runs as each segment begins to be sent. */
    public void onSegment(Consumer<CachedBody.Segment> callback) {
        onSegment = callback;
    }

    @Override
    public void onReady(Runnable callback) {
        wake = callback;
    }

    @Override
    public int moveTo(ResponseLink link) {
        CachedBody.Segment segment = current != null || ended ? current : segment(index, wake);
        current = segment;
        if (segment == null) {
            return ended ? ByteSource.END : 0;
        } else if (offset == 0) {
            onSegment.accept(segment);
        }
        int count = link.writeShared(segment.bytes(), offset);
        offset += count;
        if (offset == segment.bytes().readableBytes()) {
            ended = segment.last();
            current = null;
            index++;
            offset = 0;
        }
        return ended ? ByteSource.END : count;
    }

    /** As {@link CachedBody#segment}. Once it has returned a segment, it is not called with that index again. */
    CachedBody.@Nullable Segment segment(int position, Runnable onWritten) {
        return body.segment(position, onWritten);
    }

    @Override
    public void close() {
        onClose.run();
    }
}
