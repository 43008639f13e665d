package dev.pjs.transport.netty.server.cli;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.infrastructure.config.SettingsLoader;
import dev.pjs.transport.netty.server.logging.Logging;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** What {@code pjs serve} and {@code pjs proxy} share: their flags, and running the server until the JVM shuts down. */
abstract class ServerCommand implements Callable<Integer> {
    private static final Duration RELOAD_INTERVAL = Duration.ofMillis(500);

    @Option(names = "--host", paramLabel = "H", description = "The address to listen on. Default: 127.0.0.1.")
    private @Nullable String host;

    @Option(names = "--port", paramLabel = "N", description = "The port, or 0 for any free one. Default: 3000.")
    private @Nullable String port;

    @Option(names = "--config", paramLabel = "FILE", description = "A YAML file of settings.")
    private @Nullable Path config;

    @Option(
            names = "--redis",
            paramLabel = "URL",
            description = "Shares sessions and topics with other nodes: redis://HOST:PORT, or rediss:// for TLS.")
    private @Nullable String redis;

    @Option(
            names = "--allow-publish",
            description = "Lets whoever may read also publish topics, unless publish_keys is set.")
    private boolean allowPublish;

    @Option(names = "--check", description = "Tests the settings, certificates included, and exits without listening.")
    private boolean checkOnly;

    @Spec
    private CommandSpec command;

    private final ServerStarter serverStarter;

    ServerCommand(ServerStarter serverStarter) {
        this.serverStarter = serverStarter;
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        // Guice's generated classes would only slow startup, and make newer JDKs print a warning.
        System.setProperty("guice_bytecode_gen_option", "DISABLED");
        try {
            SettingsWatcher watcher = new SettingsWatcher(config, this::withOverrides);
            Logging logging = Logging.toStandardError(watcher.settings());
            if (checkOnly) {
                check(watcher.settings(), logging);
            } else {
                serve(watcher, logging);
            }
            return 0;
        } catch (IllegalArgumentException bad) {
            throw new ParameterException(command.commandLine(), bad.getMessage(), bad);
        }
    }

    private void check(Settings settings, Logging logging) throws IOException {
        try {
            serverStarter.check(settings);
        } finally {
            logging.flush();
        }
        Console.print("The settings are valid\n");
    }

    private void serve(SettingsWatcher watcher, Logging logging) throws IOException, InterruptedException {
        ServerStarter.RunningServer server = serverStarter.start(watcher.settings());
        logging.onDrop(server.metrics()::logLineDropped);
        CountDownLatch stopped = new CountDownLatch(1);
        Runtime.getRuntime()
                .addShutdownHook(new Thread(
                        () -> {
                            server.stop().run();
                            logging.flush();
                            stopped.countDown();
                        },
                        "pjs-shutdown"));
        WarmUp.run();
        Console.print("PJS is listening on " + server.uri() + "\n");
        while (!stopped.await(RELOAD_INTERVAL.toMillis(), TimeUnit.MILLISECONDS)) {
            watcher.poll(server.reload());
        }
    }

    /** Applies the subcommand's own arguments. Throws {@link IllegalArgumentException} for a bad one. */
    abstract Settings withArguments(Settings settings);

    private Settings withOverrides(Settings ofFile) {
        Settings settings = withArguments(SettingsLoader.withEnvironment(ofFile, System.getenv()));
        settings = host == null ? settings : settings.with(Setting.HOST, host);
        settings = redis == null ? settings : settings.with(Setting.REDIS_URL, redis);
        settings = allowPublish ? settings.with(Setting.ALLOW_PUBLISH, "true") : settings;
        return port == null ? settings : settings.with(Setting.PORT, port);
    }
}
