package dev.pjs.application.transport;

import dev.pjs.frame.Frame;
import dev.pjs.frame.LiveStream;
import dev.pjs.frame.Plan;
import dev.pjs.internal.Internal;
import dev.pjs.topic.TopicReader;
import java.util.Iterator;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * One stream, as one reader pulls it. Pulling is the only signal of demand, so a source never has to queue.
 *
 * <p>Its methods are called one at a time, perhaps on an event loop, and must not block.
 */
public interface FrameSource extends AutoCloseable {

    /**
     * The next frame, or null if none is ready yet. Not called again after a frame that {@linkplain #isLast is the
     * last}. If it throws, the reader gets an {@code error} frame.
     */
    @Nullable
    Frame poll();

    /**
     * Called once, before the first poll. After a poll that gave null, run {@code wake} when another may succeed, from
     * any thread.
     */
    default void onReady(Runnable wake) {}

    /** Whether the stream ends with this frame, which the last poll gave. Only a watch goes on after {@code complete}. */
    default boolean isLast(Frame frame) {
        return frame.isLast();
    }

    /** The id by which a client can resume the stream, or empty if it cannot be resumed. In a watch, each load has its own. */
    default Optional<String> id() {
        return Optional.empty();
    }

    /** About how many bytes the frames have, if all are ready. Empty for a stream that may wait, such as a watch. */
    @Internal
    default OptionalLong expectedBytes() {
        return OptionalLong.empty();
    }

    /** Called exactly once, when the stream has ended, failed or been cancelled, or its reader has gone. */
    @Override
    default void close() {}

    /** The frames of a plan, which are always ready. */
    static FrameSource of(Plan plan) {
        Iterator<Frame> frames = plan.iterator();
        return new FrameSource() {
            @Override
            public Frame poll() {
                return frames.next();
            }

            @Override
            public OptionalLong expectedBytes() {
                return OptionalLong.of(plan.document().size());
            }

            @Override
            public Optional<String> id() {
                return Optional.of(plan.id());
            }
        };
    }

    /** The frames of a document whose values come late. Closing the source cancels those that are still to come. */
    static FrameSource of(LiveStream stream) {
        return new FrameSource() {
            @Override
            public @Nullable Frame poll() {
                return stream.poll();
            }

            @Override
            public void onReady(Runnable wake) {
                stream.onReady(wake);
            }

            @Override
            public void close() {
                stream.close();
            }
        };
    }

    /** The frames of a topic: a load, an update or a watch. */
    static FrameSource of(TopicReader reader) {
        return new FrameSource() {
            @Override
            public @Nullable Frame poll() {
                return reader.poll();
            }

            @Override
            public void onReady(Runnable wake) {
                reader.onReady(wake);
            }

            @Override
            public boolean isLast(Frame frame) {
                return reader.isLast(frame);
            }

            @Override
            public Optional<String> id() {
                return reader.loadId();
            }

            @Override
            public void close() {
                reader.close();
            }
        };
    }
}
