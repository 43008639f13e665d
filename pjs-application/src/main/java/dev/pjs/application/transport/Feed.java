package dev.pjs.application.transport;

import dev.pjs.internal.Internal;
import java.util.Optional;
import java.util.OptionalLong;

/** Supplies a {@link Delivery} with streams: one at once, or any number over time. */
@FunctionalInterface
public interface Feed extends AutoCloseable {

    /** Called at most once, and must not block. Add streams now or later, then {@link Delivery#finish}. */
    void start(Delivery delivery);

    /** Called exactly once, whether or not the feed was started, when no more streams are wanted. */
    @Override
    default void close() {}

    /** The reader's position, if a reader that reconnects needs more than the id of one stream to resume this feed. */
    @Internal
    default Optional<FeedPosition> position() {
        return Optional.empty();
    }

    /** About how many bytes the frames have, if all are ready. A transport chooses its compression by this. */
    @Internal
    default OptionalLong expectedBytes() {
        return OptionalLong.empty();
    }

    /** One stream, whose frames carry no {@code stream} field. */
    static Feed of(FrameSource source) {
        return new Feed() {
            private boolean started;

            @Override
            public void start(Delivery delivery) {
                started = true;
                delivery.add(source);
                delivery.finish();
            }

            @Override
            public OptionalLong expectedBytes() {
                return source.expectedBytes();
            }

            @Override
            public void close() {
                if (!started) {
                    source.close();
                }
            }
        };
    }
}
