package dev.pjs.transport.netty.server.cli;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code pjs proxy}: runs the server in front of an API, and leaves the API every name that does not say PJS. */
@Command(
        name = "proxy",
        description = {
            "Stands in front of an API. Its JSON becomes frames for clients that ask with",
            "'Accept: application/pjs+ndjson' or pjs_format, and all other requests pass through.",
            "Settings come from --config, then from PJS_* variables, then from these flags."
        },
        footer = {"", "Example: pjs proxy http://127.0.0.1:8080, then curl -N 'localhost:3000/users?pjs_format=ndjson'"
        })
final class ProxyCommand extends ServerCommand {
    @Parameters(
            arity = "0..1",
            paramLabel = "URL",
            description = "The API, with an optional base path. Default: the setting upstream.url.")
    private @Nullable String url;

    ProxyCommand(ServerStarter serverStarter) {
        super(serverStarter);
    }

    @Override
    Settings withArguments(Settings given) {
        Settings settings = url == null ? given : given.with(Setting.UPSTREAM_URL, url);
        if (settings.get(Setting.UPSTREAM_URL).isEmpty()) {
            throw new IllegalArgumentException("expected the API's URL, as in 'pjs proxy http://127.0.0.1:8080'");
        }
        return settings.with(Setting.UPSTREAM_PLAIN_OPTIONS, "false");
    }
}
