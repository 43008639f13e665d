package dev.pjs.transport.netty.server.cli;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code pjs serve}: runs the server until the JVM is asked to shut down. */
@Command(
        name = "serve",
        description = {
            "Runs the server and prints its address.",
            "Settings come from --config, then from PJS_* variables, then from these flags."
        },
        footer = {"", "Example: pjs serve data, then curl -N 'localhost:3000/pjs/docs/shop.json?format=ndjson'"})
final class ServeCommand extends ServerCommand {
    @Parameters(
            arity = "0..1",
            paramLabel = "DIR",
            description = "The folder of documents. Without it, built-in samples are served.")
    private @Nullable String directory;

    @Option(
            names = "--upstream",
            paramLabel = "URL",
            description = "As 'pjs proxy URL', but also takes plain option names, such as priority, from the API.")
    private @Nullable String upstream;

    ServeCommand(ServerStarter serverStarter) {
        super(serverStarter);
    }

    @Override
    Settings withArguments(Settings given) {
        Settings settings = directory == null ? given : given.with(Setting.DIRECTORY, directory);
        return upstream == null ? settings : settings.with(Setting.UPSTREAM_URL, upstream);
    }
}
