package dev.pjs.transport.netty;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBufAllocator;
import io.netty.util.ResourceLeakDetector;
import java.lang.ref.PhantomReference;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Fails a test class after which Netty's paranoid leak detector has anything to report. */
public final class NoLeaks implements AfterAllCallback {
    private static final LogCapture REPORTS = new LogCapture(ResourceLeakDetector.class.getName());

    @Override
    public void afterAll(ExtensionContext context) throws InterruptedException {
        assertThat(collect()).isEmpty();
    }

    /** The detector learns of a leak from the garbage collector, and reports it when the next buffer is made. */
    static List<String> collect() throws InterruptedException {
        assertThat(ResourceLeakDetector.getLevel()).isEqualTo(ResourceLeakDetector.Level.PARANOID);
        for (int round = 0; round < 2; round++) {
            ReferenceQueue<Object> collected = new ReferenceQueue<>();
            Reference<Object> witness = new PhantomReference<>(new Object(), collected);
            System.gc();
            assertThat(collected.remove() == witness).isTrue();
            ByteBufAllocator.DEFAULT.directBuffer(1).release();
        }
        List<String> reports = new ArrayList<>();
        REPORTS.lines.drainTo(reports);
        return reports;
    }
}
