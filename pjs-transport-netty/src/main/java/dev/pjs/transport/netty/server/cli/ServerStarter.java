package dev.pjs.transport.netty.server.cli;

import dev.pjs.application.monitoring.ServerMetrics;
import dev.pjs.application.settings.Settings;
import java.io.IOException;
import java.net.URI;
import java.util.function.Consumer;

/** Starts a server for {@code pjs serve}. The entry point supplies it, so this package need not know how a server is wired. */
public interface ServerStarter {
    /**
     * A server that is listening.
     *
     * @param reload takes new keys and certificates, or throws {@link IllegalArgumentException}
     * @param stop shuts it down gracefully, and returns when it has stopped
     */
    record RunningServer(URI uri, ServerMetrics metrics, Consumer<Settings> reload, Runnable stop) {}

    /**
     * Starts a server.
     *
     * @throws IllegalArgumentException if a setting is invalid
     * @throws IOException if the port cannot be bound
     */
    RunningServer start(Settings settings) throws IOException;

    /**
     * Checks that a server could start, without binding its port.
     *
     * @throws IllegalArgumentException if a setting is invalid
     */
    void check(Settings settings);
}
