package dev.pjs.bench.memory;

import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.Delivery;
import dev.pjs.application.transport.DeliveryMetrics;
import dev.pjs.application.transport.Feed;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.application.transport.Framing;
import dev.pjs.application.transport.Link;
import dev.pjs.frame.Plan;
import java.util.ArrayDeque;
import java.util.Queue;

/**
 * What one reader of a shared plan costs in the scheduler that every transport uses.
 *
 * @param held the bytes that stay alive while it is stalled half way
 * @param allocated all the bytes allocated from the first frame to the last
 */
record ReaderFootprint(int frames, long held, long allocated) {
    /** Averaging over this many readers reduces the measurement noise. */
    private static final int READERS = 200;

    static ReaderFootprint of(Plan plan) throws Exception {
        int frames = plan.lastSeq() + 1;
        read(plan, frames); // loads the classes
        long held = Heap.retainedBytesPerCopy(READERS, () -> read(plan, frames / 2));
        return new ReaderFootprint(frames, held, Heap.allocatedBy(() -> read(plan, frames)));
    }

    /** A delivery whose reader has taken this many frames and wants no more. */
    private static Delivery read(Plan plan, int frames) {
        Queue<Runnable> loop = new ArrayDeque<>();
        StallingLink link = new StallingLink(frames);
        Delivery delivery = Delivery.start(
                Feed.of(FrameSource.of(plan)),
                link,
                Framing.NDJSON,
                loop::add,
                Settings.DEFAULTS,
                DeliveryMetrics.NONE);
        while (!loop.isEmpty()) {
            loop.remove().run();
        }
        if (link.left != 0) {
            throw new IllegalStateException("a reader got " + (frames - link.left) + " frames of " + frames);
        }
        return delivery;
    }

    /** Accepts a fixed number of frames, and then stays unwritable. */
    private static final class StallingLink implements Link {
        int left;

        StallingLink(int frames) {
            left = frames;
        }

        @Override
        public boolean isWritable() {
            return left > 0;
        }

        @Override
        public void write(byte[] bytes, int length) {
            left--;
        }

        @Override
        public void flush() {}

        @Override
        public void end() {}
    }
}
