package dev.pjs.transport.netty.server.cli;

import ch.qos.logback.classic.AsyncAppender;
import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.encoder.PatternLayoutEncoder;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.ConsoleAppender;
import org.slf4j.LoggerFactory;

/** Logback for the command line. It is set up in code, so that the jar imposes no {@code logback.xml} on those who embed it. */
final class Logging {
    private static final int QUEUE_SIZE = 8192;

    private Logging() {}

    /** Turns logging off. By default Logback prints debug lines to standard output, where they would corrupt the data. */
    static void off() {
        if (System.getProperty("logback.configurationFile") == null) {
            ((Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME)).setLevel(Level.OFF);
        }
    }

    /**
     * Logging to standard error through a bounded queue that never blocks an event loop, unless the user names a configuration
     * with {@code -Dlogback.configurationFile}. Returns an action that flushes the queue, to run at shutdown.
     */
    static Runnable toStandardError() {
        LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
        if (System.getProperty("logback.configurationFile") != null) {
            return context::stop;
        }
        context.reset();
        PatternLayoutEncoder layout = new PatternLayoutEncoder();
        layout.setContext(context);
        layout.setPattern("%d{yyyy-MM-dd'T'HH:mm:ss.SSSX,UTC} %-5level %logger{0} %msg%n");
        layout.start();

        ConsoleAppender<ILoggingEvent> console = new ConsoleAppender<>();
        console.setContext(context);
        console.setTarget("System.err");
        console.setEncoder(layout);
        console.start();

        AsyncAppender queue = new AsyncAppender();
        queue.setContext(context);
        queue.setQueueSize(QUEUE_SIZE);
        queue.setNeverBlock(true);
        queue.addAppender(console);
        queue.start();

        Logger root = context.getLogger(Logger.ROOT_LOGGER_NAME);
        root.setLevel(Level.INFO);
        root.addAppender(queue);
        // The stores log a Redis outage once; Lettuce would log every reconnection attempt.
        context.getLogger("io.lettuce").setLevel(Level.ERROR);
        return context::stop;
    }
}
