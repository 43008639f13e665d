package dev.pjs.transport.netty;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxy;
import ch.qos.logback.core.AppenderBase;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.slf4j.LoggerFactory;

/** Collects what a logger and those below it write, until this is closed. Meanwhile the loggers above it get none of that. */
public final class LogCapture extends AppenderBase<ILoggingEvent> implements AutoCloseable {
    public final BlockingQueue<String> lines = new LinkedBlockingQueue<>();

    /** The exceptions that were logged with their stack traces. */
    public final BlockingQueue<Throwable> exceptions = new LinkedBlockingQueue<>();

    private final Logger logger;
    private final boolean wasAdditive;

    public LogCapture(String name) {
        logger = (Logger) LoggerFactory.getLogger(name);
        wasAdditive = logger.isAdditive();
        start();
        logger.addAppender(this);
        logger.setAdditive(false);
    }

    /** The log of the application layer, which reports the failures of routes and sources. */
    public static LogCapture ofApplication() {
        return new LogCapture("dev.pjs.application");
    }

    @Override
    protected void append(ILoggingEvent event) {
        if (event.getThrowableProxy() instanceof ThrowableProxy logged) {
            exceptions.add(logged.getThrowable());
        }
        lines.add(event.getFormattedMessage());
    }

    @Override
    public void close() {
        logger.setAdditive(wasAdditive);
        logger.detachAppender(this);
    }
}
