package dev.pjs.transport.netty.server;

import dev.pjs.application.settings.Settings;
import dev.pjs.transport.netty.server.cli.PjsCommand;
import dev.pjs.transport.netty.server.cli.ServerStarter;
import java.io.IOException;

/** The entry point of the runnable jar. Exit status: 0 for success, 1 for bad data or a failed run, 2 for a usage error. */
public final class Main {
    private Main() {}

    /** Runs a command and exits. */
    public static void main(String[] arguments) {
        System.exit(PjsCommand.run(arguments, new Starter()));
    }

    private static final class Starter implements ServerStarter {
        @Override
        public RunningServer start(Settings settings) throws IOException {
            PjsServer server = PjsServer.start(settings);
            return new RunningServer(server.uri(), server.metrics(), server::reload, server::close);
        }

        @Override
        public void check(Settings settings) {
            PjsServer.check(settings);
        }
    }
}
