package dev.pjs.transport.netty;

import dev.pjs.application.transport.ByteSource;
import java.util.OptionalLong;
import java.util.function.Consumer;

/** One reader's place in a recording. It sends slices of the shared bytes, and so holds none of its own. */
final class Playback implements BytePump.Supply {
    private final Recording recording;
    private final Runnable onClose;
    private Consumer<Recording.Segment> onSegment = segment -> {};
    private Runnable wake = () -> {};
    private int index;
    private int offset;
    private boolean over;

    Playback(Recording recording, Runnable onClose) {
        this.recording = recording;
        this.onClose = onClose;
    }

    OptionalLong size() {
        return recording.size();
    }

    /** Tells of each segment as its first bytes are sent. */
    void onSegment(Consumer<Recording.Segment> callback) {
        onSegment = callback;
    }

    @Override
    public void onReady(Runnable callback) {
        wake = callback;
    }

    @Override
    public int moveTo(ResponseLink link) {
        Recording.Segment segment = over ? null : recording.segment(index, wake);
        if (segment == null) {
            return over ? ByteSource.END : 0;
        } else if (offset == 0) {
            onSegment.accept(segment);
        }
        int count = link.share(segment.bytes(), offset);
        offset += count;
        if (offset == segment.bytes().readableBytes()) {
            over = segment.last();
            index++;
            offset = 0;
        }
        return over ? ByteSource.END : count;
    }

    @Override
    public void close() {
        onClose.run();
    }
}
