package dev.pjs.transport.netty.server.cli;

import dev.pjs.application.settings.Settings;
import java.io.IOException;
import java.net.URI;

/** Starts a server for {@code pjs serve}. The entry point supplies it, so this package need not know how a server is wired. */
@FunctionalInterface
public interface ServerStarter {
    /**
     * A server that is listening.
     *
     * @param stop shuts it down gracefully, and returns when it has stopped
     */
    record RunningServer(URI uri, Runnable stop) {}

    /**
     * Starts a server.
     *
     * @throws IllegalArgumentException if a setting is invalid
     * @throws IOException if the port cannot be bound
     */
    RunningServer start(Settings settings) throws IOException;
}
