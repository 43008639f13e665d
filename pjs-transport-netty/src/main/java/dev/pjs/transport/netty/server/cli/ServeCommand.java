package dev.pjs.transport.netty.server.cli;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.infrastructure.config.SettingsLoader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code pjs serve}: runs the server until the JVM is asked to shut down. */
@Command(
        name = "serve",
        description = {
            "Runs the server and prints its address.",
            "Settings come from --config, then from PJS_* variables, then from these flags."
        },
        footer = {"", "Example: pjs serve data, then curl -N 'localhost:3000/pjs/docs/shop.json?format=ndjson'"})
final class ServeCommand implements Callable<Integer> {
    @Parameters(
            arity = "0..1",
            paramLabel = "DIR",
            description = "The folder of documents. Without it, built-in samples are served.")
    private @Nullable String directory;

    @Option(names = "--host", paramLabel = "H", description = "The address to listen on. Default: 127.0.0.1.")
    private @Nullable String host;

    @Option(names = "--port", paramLabel = "N", description = "The port, or 0 for any free one. Default: 3000.")
    private @Nullable String port;

    @Option(names = "--config", paramLabel = "FILE", description = "A YAML file of settings.")
    private @Nullable Path config;

    @Option(
            names = "--redis",
            paramLabel = "URL",
            description =
                    "Keeps sessions in Redis, for several nodes to share: redis://HOST:PORT, or rediss:// for TLS.")
    private @Nullable String redis;

    @Option(
            names = "--upstream",
            paramLabel = "URL",
            description = "An API to stand in front of. Its JSON becomes frames for clients that ask.")
    private @Nullable String upstream;

    @Spec
    private CommandSpec command;

    private final ServerStarter serverStarter;

    ServeCommand(ServerStarter serverStarter) {
        this.serverStarter = serverStarter;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        // Guice's generated classes would only slow startup, and make newer JDKs print a warning.
        System.setProperty("guice_bytecode_gen_option", "DISABLED");
        Runnable flushLogs = Logging.toStandardError();
        ServerStarter.RunningServer server;
        try {
            server = serverStarter.start(settings());
        } catch (IllegalArgumentException bad) {
            throw new ParameterException(command.commandLine(), bad.getMessage(), bad);
        }
        CountDownLatch stopped = new CountDownLatch(1);
        Runtime.getRuntime()
                .addShutdownHook(new Thread(
                        () -> {
                            server.stop().run();
                            flushLogs.run();
                            stopped.countDown();
                        },
                        "pjs-shutdown"));
        WarmUp.run();
        Console.print("PJS is listening on " + server.uri() + "\n");
        stopped.await();
        return 0;
    }

    private Settings settings() throws IOException {
        Settings settings = config == null ? Settings.DEFAULTS : SettingsLoader.withFile(Settings.DEFAULTS, config);
        settings = SettingsLoader.withEnvironment(settings, System.getenv());
        settings = directory == null ? settings : settings.with(Setting.DIRECTORY, directory);
        settings = upstream == null ? settings : settings.with(Setting.UPSTREAM_URL, upstream);
        settings = host == null ? settings : settings.with(Setting.HOST, host);
        settings = redis == null ? settings : settings.with(Setting.REDIS_URL, redis);
        return port == null ? settings : settings.with(Setting.PORT, port);
    }
}
