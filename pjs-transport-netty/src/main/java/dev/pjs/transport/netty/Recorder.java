package dev.pjs.transport.netty;

import dev.pjs.application.request.Problem;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.Unpooled;
import java.util.concurrent.Executor;

/** Makes a recording from a script. Each segment is a task of its own, so a large document holds up no other. */
final class Recorder implements Runnable {
    /** The first reader waits for the first segment, and every cut costs a little compression. So segments grow. */
    private static final int FIRST = 16 << 10;

    private static final int LARGEST = 2 << 20;

    private final Script script;
    private final Compressor compressor;
    private final Recording recording;
    private final Executor threads;
    private final Runnable onEnd;
    private int wanted = FIRST;

    Recorder(Script script, Compressor compressor, Recording recording, Executor threads, Runnable onEnd) {
        this.script = script;
        this.compressor = compressor;
        this.recording = recording;
        this.threads = threads;
        this.onEnd = onEnd;
    }

    @Override
    public void run() {
        try {
            recording.add(nextSegment());
            if (!script.isOver()) {
                wanted = Math.min(2 * wanted, LARGEST);
                threads.execute(this);
                return;
            }
        } catch (RuntimeException | OutOfMemoryError failure) {
            recording.fail(Problem.of(failure));
        }
        compressor.close();
        onEnd.run();
    }

    private Recording.Segment nextSegment() {
        ByteBuf plain = ByteBufAllocator.DEFAULT.directBuffer(wanted);
        try {
            int frames = script.writeNext(plain, wanted);
            int plainBytes = plain.readableBytes();
            ByteBuf coded = compressor.compress(plain.retain(), script.isOver());
            try {
                // Exactly as long as needed, and outside the pools, which could not give it back.
                ByteBuf kept = Unpooled.directBuffer(coded.readableBytes()).writeBytes(coded);
                return new Recording.Segment(kept, frames, plainBytes, script.isOver());
            } finally {
                coded.release();
            }
        } finally {
            plain.release();
        }
    }
}
