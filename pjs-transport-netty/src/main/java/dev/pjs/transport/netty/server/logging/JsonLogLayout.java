package dev.pjs.transport.netty.server.logging;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.LayoutBase;
import dev.pjs.application.request.Json;

/** Writes a log event as one line of JSON, in which the event's key-value pairs are members too. */
final class JsonLogLayout extends LayoutBase<ILoggingEvent> {
    @Override
    public String doLayout(ILoggingEvent event) {
        Json line = Json.object()
                .with("time", event.getInstant())
                .with("level", event.getLevel())
                .with("logger", event.getLoggerName())
                .with("message", String.valueOf(event.getFormattedMessage()));
        if (event.getKeyValuePairs() != null) {
            event.getKeyValuePairs().stream()
                    .filter(pair -> pair.value != null)
                    .forEach(pair -> line.with(pair.key, pair.value));
        }
        if (event.getThrowableProxy() != null) {
            line.with("exception", ThrowableProxyUtil.asString(event.getThrowableProxy()));
        }
        return line + "\n";
    }
}
