package dev.pjs.transport.netty.server;

import dev.pjs.transport.netty.server.cli.PjsCommand;
import dev.pjs.transport.netty.server.cli.ServerStarter.RunningServer;

/** The entry point of the runnable jar. Exit status: 0 for success, 1 for bad data or a failed run, 2 for a usage error. */
public final class Main {
    private Main() {}

    /** Runs a command and exits. */
    public static void main(String[] arguments) {
        System.exit(PjsCommand.run(arguments, settings -> {
            PjsServer server = PjsServer.start(settings);
            return new RunningServer(server.uri(), server::close);
        }));
    }
}
