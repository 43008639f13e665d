package dev.pjs.transport.netty.server;

import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.settings.Settings;
import dev.pjs.infrastructure.config.SettingsLoader;
import dev.pjs.infrastructure.resource.JvmProbe;
import java.time.Clock;
import java.util.HashMap;
import java.util.Map;

/** The resource guard of a command that is not the server. */
final class CommandGuard {
    private CommandGuard() {}

    /** Takes its settings from the {@code PJS_RESOURCE_BUDGET_*} and {@code PJS_DEGRADATION_*} variables. */
    static ResourceGuard create() {
        return new ResourceGuard(
                SettingsLoader.withEnvironment(Settings.DEFAULTS, variables()), new JvmProbe(), Clock.systemUTC());
    }

    private static Map<String, String> variables() {
        Map<String, String> variables = new HashMap<>(System.getenv());
        variables
                .keySet()
                .removeIf(name -> !name.startsWith("PJS_RESOURCE_BUDGET_") && !name.startsWith("PJS_DEGRADATION_"));
        return variables;
    }
}
