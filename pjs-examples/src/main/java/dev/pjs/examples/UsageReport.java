package dev.pjs.examples;

import dev.pjs.application.session.Subscription;
import dev.pjs.session.SessionEvent.StreamCompleted;
import dev.pjs.transport.netty.server.PjsServer;
import java.util.function.Consumer;

/** An event subscriber. */
public final class UsageReport {
    private UsageReport() {}

    /** Reports each posted stream that was read to its end, until the subscription is closed. */
    public static Subscription start(PjsServer server, Consumer<String> report) {
        return server.events()
                .subscribe(
                        StreamCompleted.class,
                        event -> report.accept(event.sessionId() + " read " + event.frames() + " frames"));
    }
}
