package dev.pjs.transport.netty.server.logging;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.util.LogbackMDCAdapter;
import ch.qos.logback.core.AppenderBase;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class LogQueueTest {
    @Test
    void aStalledDestinationBlocksNobodyAndWhatItMissedIsCounted() throws InterruptedException {
        BlockingQueue<String> written = new LinkedBlockingQueue<>();
        Semaphore gate = new Semaphore(0);
        AppenderBase<ILoggingEvent> stalled = new AppenderBase<>() {
            @Override
            protected void append(ILoggingEvent event) {
                written.add(event.getFormattedMessage());
                gate.acquireUninterruptibly();
            }
        };
        stalled.start();
        LoggerContext context = new LoggerContext();
        context.setMDCAdapter(new LogbackMDCAdapter());
        LogQueue queue = new LogQueue(context, 5, stalled);
        AtomicInteger dropped = new AtomicInteger();
        queue.onDrop(dropped::incrementAndGet);
        queue.start();
        Logger log = context.getLogger("test");
        log.addAppender(queue);
        log.info("first");
        assertThat(written.take()).isEqualTo("first");

        for (int i = 0; i < 100; i++) {
            log.info("{}", i);
        }
        log.warn("kept");
        log.warn("lost");
        assertThat(dropped).hasValue(97);
        gate.release(100);

        List<String> lines = new ArrayList<>();
        while (lines.size() < 6) {
            lines.add(written.take());
        }
        queue.stop();
        assertThat(lines)
                .containsSubsequence("0", "1", "2", "3", "kept")
                .anyMatch(line -> line.startsWith("Dropped 97 log lines"));
    }
}
