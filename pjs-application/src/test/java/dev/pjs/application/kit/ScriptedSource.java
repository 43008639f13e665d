package dev.pjs.application.kit;

import dev.pjs.application.transport.FrameSource;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Plan;
import dev.pjs.internal.Internal;
import java.util.Iterator;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** The frames of a plan, which a test can hold back or break off, and watch being pulled. */
@Internal
public final class ScriptedSource implements FrameSource {
    private final String id;
    private final Iterator<Frame> frames;
    private final AtomicLong pulledBytes = new AtomicLong();
    private final AtomicInteger closes = new AtomicInteger();
    private final CountDownLatch closed = new CountDownLatch(1);
    private final CountDownLatch exhausted = new CountDownLatch(1);
    private volatile int holdAt = Integer.MAX_VALUE;
    private volatile int failAt = Integer.MAX_VALUE;
    private volatile Runnable wake = () -> {};
    private int pulled;

    public ScriptedSource(Plan plan) {
        this.id = plan.id();
        this.frames = plan.iterator();
    }

    /** Gives so many frames, then nothing until {@link #release}. */
    public ScriptedSource holdAfter(int count) {
        holdAt = count;
        return this;
    }

    /** Gives so many frames, then throws an exception whose message says "secret". */
    public ScriptedSource failAfter(int count) {
        failAt = count;
        return this;
    }

    public void release() {
        holdAt = Integer.MAX_VALUE;
        wake.run();
    }

    public long pulledBytes() {
        return pulledBytes.get();
    }

    /** Opens when the last frame has been pulled. */
    public CountDownLatch exhausted() {
        return exhausted;
    }

    /** Waits until the source has been closed, and says how often it has. */
    public int awaitClose() throws InterruptedException {
        closed.await();
        return closes.get();
    }

    @Override
    public Frame poll() {
        if (pulled == failAt) {
            throw new IllegalStateException("a secret of the source");
        } else if (pulled >= holdAt) {
            return null;
        }
        Frame frame = frames.next();
        pulled++;
        pulledBytes.addAndGet(frame.size());
        if (frame.isLast()) {
            exhausted.countDown();
        }
        return frame;
    }

    @Override
    public void onReady(Runnable ready) {
        wake = ready;
    }

    @Override
    public Optional<String> id() {
        return Optional.of(id);
    }

    @Override
    public void close() {
        closes.incrementAndGet();
        closed.countDown();
    }
}
