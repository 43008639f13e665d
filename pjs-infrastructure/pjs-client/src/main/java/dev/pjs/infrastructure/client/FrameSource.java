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

/** The frames of one response. */
interface FrameSource {
    /** Waits for the next frame. Null if the response ends first, even in the middle of a frame. */
    @Nullable
    Frame read() throws IOException;

    /** The last event id that has been read, if the response is Server-Sent Events and has had one. Otherwise empty. */
    default String lastEventId() {
        return "";
    }

    static FrameSource of(Iterator<Frame> frames) {
        return () -> frames.hasNext() ? frames.next() : null;
    }

    static FrameSource ofLines(InputStream body, Limits limits) {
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
