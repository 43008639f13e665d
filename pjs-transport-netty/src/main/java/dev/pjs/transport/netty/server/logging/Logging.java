package dev.pjs.transport.netty.server.logging;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.PatternLayout;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.Layout;
import ch.qos.logback.core.encoder.Encoder;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Logback for the command line. It is set up in code, so that the jar imposes no {@code logback.xml} on those who embed it. */
public final class Logging {
    private static final int QUEUE_SIZE = 8192;

    private final LoggerContext context;
    private final @Nullable LogQueue queue;

    private Logging(LoggerContext context, @Nullable LogQueue queue) {
        this.context = context;
        this.queue = queue;
    }

    /** Turns logging off. By default Logback prints debug lines to standard output, where they would corrupt the data. */
    public static void off() {
        if (System.getProperty("logback.configurationFile") == null) {
            ((Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME)).setLevel(Level.OFF);
        }
    }

    /** Logs to standard error through a {@link LogQueue}, unless the user names a configuration of Logback's own. */
    public static Logging toStandardError(Settings settings) {
        LoggerContext context = (LoggerContext) LoggerFactory.getILoggerFactory();
        if (System.getProperty("logback.configurationFile") != null) {
            return new Logging(context, null);
        }
        context.reset();
        ConsoleAppender<ILoggingEvent> console = new ConsoleAppender<>();
        console.setContext(context);
        console.setTarget("System.err");
        console.setEncoder(encoder(context, settings.get(Setting.LOG_FORMAT).equals("json")));
        console.start();

        LogQueue queue = new LogQueue(context, QUEUE_SIZE, console);
        queue.start();

        Logger root = context.getLogger(Logger.ROOT_LOGGER_NAME);
        root.setLevel(Level.INFO);
        root.addAppender(queue);
        // The stores log a Redis outage once; Lettuce would log every reconnection attempt.
        context.getLogger("io.lettuce").setLevel(Level.ERROR);
        return new Logging(context, queue);
    }

    /** Sets what runs for each line that is dropped. */
    public void onDrop(Runnable listener) {
        if (queue != null) {
            queue.onDrop(listener);
        }
    }

    /** Writes the lines that are queued, waiting a second at most, and stops logging. */
    public void flush() {
        context.stop();
    }

    private static Encoder<ILoggingEvent> encoder(LoggerContext context, boolean json) {
        PatternLayout text = new PatternLayout();
        text.setPattern("%d{yyyy-MM-dd'T'HH:mm:ss.SSSX,UTC} %-5level %logger{0} %msg%n");
        Layout<ILoggingEvent> layout = json ? new JsonLogLayout() : text;
        layout.setContext(context);
        layout.start();

        LayoutWrappingEncoder<ILoggingEvent> encoder = new LayoutWrappingEncoder<>();
        encoder.setContext(context);
        encoder.setCharset(StandardCharsets.UTF_8);
        encoder.setLayout(layout);
        encoder.start();
        return encoder;
    }
}
