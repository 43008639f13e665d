package dev.pjs.transport.netty.server.logging;

import ch.qos.logback.classic.AsyncAppender;
import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.LoggingEvent;
import ch.qos.logback.core.Appender;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A bounded queue in front of the log's destination, so that a stalled destination never blocks an event loop. Lines that
 * do not fit are dropped and counted, and the log gives their number once the destination has caught up. The last fifth
 * of the queue is kept for warnings and errors.
 */
final class LogQueue extends AsyncAppender {
    private final AtomicLong unreported = new AtomicLong();
    private volatile Runnable dropListener = () -> {};

    LogQueue(LoggerContext context, int size, Appender<ILoggingEvent> destination) {
        Appender<ILoggingEvent> writer = new UnsynchronizedAppenderBase<>() {
            @Override
            protected void append(ILoggingEvent event) {
                destination.doAppend(event);
                long dropped = getNumberOfElementsInQueue() == 0 ? unreported.getAndSet(0) : 0;
                if (dropped > 0) {
                    destination.doAppend(report(dropped));
                }
            }
        };
        writer.start();
        setContext(context);
        setQueueSize(size);
        setDiscardingThreshold(0);
        setNeverBlock(true);
        addAppender(writer);
    }

    /** Sets what runs for each dropped line, on the thread that logged it. */
    void onDrop(Runnable listener) {
        dropListener = listener;
    }

    /** Synchronized, so that the space that was found is still there. The superclass would drop the line uncounted. */
    @Override
    protected synchronized void append(ILoggingEvent event) {
        int reserved = event.getLevel().isGreaterOrEqual(Level.WARN) ? 0 : getQueueSize() / 5;
        if (getRemainingCapacity() > reserved) {
            super.append(event);
        } else {
            unreported.incrementAndGet();
            dropListener.run();
        }
    }

    private ILoggingEvent report(long dropped) {
        return new LoggingEvent(
                LogQueue.class.getName(),
                ((LoggerContext) getContext()).getLogger(LogQueue.class),
                Level.WARN,
                "Dropped {} log lines, because standard error was not read fast enough",
                null,
                new Object[] {dropped});
    }
}
