package dev.pjs.transport.netty.server;

import ch.qos.logback.classic.AsyncAppender;
import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.encoder.PatternLayoutEncoder;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.ConsoleAppender;
import org.slf4j.LoggerFactory;

/** Logback for the command line. It is set up in code, so that the jar imposes no {@code logback.xml} on those who embed it. */
final class Logs {
    private static final int QUEUE = 8192;

    private Logs() {}

    /** For a command whose standard output is data. Left alone, Logback would print the libraries' debug lines into it. */
    static void off() {
        if (System.getProperty("logback.configurationFile") == null) {
            ((Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME)).setLevel(Level.OFF);
        }
    }

    /**
     * Logs to standard error through a bounded queue that never blocks an event loop, unless the user names a configuration
     * with {@code -Dlogback.configurationFile}. Returns what writes out the queue at the end.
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
        queue.setQueueSize(QUEUE);
        queue.setNeverBlock(true);
        queue.addAppender(console);
        queue.start();

        Logger root = context.getLogger(Logger.ROOT_LOGGER_NAME);
        root.setLevel(Level.INFO);
        root.addAppender(queue);
        // An outage is reported once by the stores; Lettuce would repeat it with every attempt.
        context.getLogger("io.lettuce").setLevel(Level.ERROR);
        return context::stop;
    }
}
