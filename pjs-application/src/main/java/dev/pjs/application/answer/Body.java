package dev.pjs.application.answer;

import dev.pjs.application.transport.ByteSource;
import dev.pjs.application.transport.Feed;
import dev.pjs.application.transport.Framing;
import dev.pjs.internal.Internal;
import java.nio.ByteBuffer;

/** What the body of an answer is made of, for a transport that has its own way to send each kind. */
@Internal
public sealed interface Body {
    /** Frees what it holds, when it will not be sent. */
    default void discard() {}

    /** A body that is in memory. */
    record Bytes(ByteBuffer content) implements Body {}

    /** Frames, produced as the client reads them. */
    record Frames(Feed feed, Framing framing) implements Body {
        @Override
        public void discard() {
            feed.close();
        }
    }

    /** Bytes, pulled as the client reads them. */
    record Pulled(ByteSource source, boolean compressible) implements Body {
        @Override
        public void discard() {
            source.close();
        }
    }
}
