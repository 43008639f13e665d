package dev.pjs.infrastructure.client;

import dev.pjs.document.Limits;
import dev.pjs.frame.Frame;
import dev.pjs.frame.FrameReader;
import dev.pjs.frame.ProtocolException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** The frames of one answer. */
interface Frames {
    /** Waits for the next frame. Null if the answer ends first, also half way through a frame. */
    @Nullable
    Frame read() throws IOException;

    static Frames of(Iterator<Frame> frames) {
        return () -> frames.hasNext() ? frames.next() : null;
    }

    static Frames ofLines(InputStream body, Limits limits) {
        var watched = new FilterInputStream(body) {
            boolean ended;

            @Override
            public int read(byte[] destination, int offset, int length) throws IOException {
                int count = super.read(destination, offset, length);
                ended = count < 0;
                return count;
            }
        };
        FrameReader lines = new FrameReader(watched, limits);
        return () -> {
            try {
                return watched.ended ? null : lines.read();
            } catch (ProtocolException bad) {
                if (watched.ended) {
                    return null;
                }
                throw bad;
            }
        };
    }
}
