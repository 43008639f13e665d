package dev.pjs.infrastructure.config;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * Overrides settings with those of a YAML file or of environment variables. An unknown name or an invalid value throws
 * an {@link IllegalArgumentException} that gives the setting and its line or variable.
 */
public final class SettingsLoader {
    private static final String PREFIX = "PJS_";

    /** The variables that Kubernetes sets in every pod for a Service named {@code pjs} or {@code pjs-NAME}. */
    private static final Pattern SERVICE_VARIABLE = Pattern.compile("PJS_(\\w+_)?(SERVICE_(HOST|PORT(_\\w+)?)=.*"
            + "|PORT_[0-9]+_(TCP|UDP|SCTP)(_(PROTO|PORT|ADDR))?=.*|PORT=(tcp|udp|sctp)://.*)");

    /** The settings that protect something. An empty variable, often a secret that is missing, must not erase one. */
    private static final Pattern PROTECTIVE_SETTING =
            Pattern.compile("(.*[._])?(keys?|certificates?|ca|password|secret)|allowed_hosts");

    private SettingsLoader() {}

    /** Applies a file, in which {@code tls.key} may also be written as {@code key} under {@code tls}. */
    public static Settings withFile(Settings base, Path file) throws IOException {
        var listener = new SettingsFile.Listener() {
            Settings settings = base;

            @Override
            public void onSetting(String location, String name, String value) {
                settings = apply(settings, location, name, Setting::name, value);
            }

            @Override
            public void onPathRule(String location, String value) {
                apply(Settings.DEFAULTS, location, Setting.UPSTREAM_RULES.name(), Setting::name, value);
            }
        };
        SettingsFile.read(file, listener);
        return listener.settings;
    }

    /**
     * Applies each {@code PJS_*} variable: {@code PJS_TLS_KEY} sets {@code tls.key}. A list has commas between its items.
     * The variables that Kubernetes sets for a Service are skipped. An empty variable is refused if it would erase keys,
     * certificates, a password or {@code allowed_hosts}.
     */
    public static Settings withEnvironment(Settings base, Map<String, String> environment) {
        Settings settings = base;
        for (Map.Entry<String, String> variable : new TreeMap<>(environment).entrySet()) {
            String name = variable.getKey();
            String value = variable.getValue();
            if (name.startsWith(PREFIX)
                    && !SERVICE_VARIABLE.matcher(name + '=' + value).matches()) {
                settings = apply(settings, name, name, SettingsLoader::variableOf, value);
            }
        }
        checkNothingErased(base, settings);
        return settings;
    }

    private static void checkNothingErased(Settings before, Settings after) {
        for (Setting<?> setting : Setting.all()) {
            if (PROTECTIVE_SETTING.matcher(setting.name()).matches()
                    && isEmpty(after.get(setting))
                    && !isEmpty(before.get(setting))) {
                throw new IllegalArgumentException(variableOf(setting) + " is empty, and would erase the " + setting
                        + " of the settings file; give the variable a value, or unset it");
            }
        }
    }

    private static boolean isEmpty(Object value) {
        return value.equals("") || value.equals(List.of());
    }

    private static String variableOf(Setting<?> setting) {
        return PREFIX + setting.name().toUpperCase(Locale.ROOT).replace('.', '_');
    }

    private static Settings apply(
            Settings settings, String location, String name, Function<Setting<?>, String> naming, String value) {
        Setting<?> nearest = Setting.all().stream()
                .min(Comparator.comparingInt(setting -> distance(name, naming.apply(setting))))
                .orElseThrow();
        if (!naming.apply(nearest).equals(name)) {
            String hint =
                    distance(name, naming.apply(nearest)) <= 3 ? "; did you mean " + naming.apply(nearest) + "?" : "";
            throw new IllegalArgumentException(location + ": unknown setting '" + name + "'" + hint);
        }
        try {
            return settings.with(nearest, value);
        } catch (IllegalArgumentException bad) {
            throw new IllegalArgumentException(location + ": " + bad.getMessage(), bad);
        }
    }

    /** How many characters differ between the common beginning and the common end. Zero only for equal names. */
    private static int distance(String a, String b) {
        int shorter = Math.min(a.length(), b.length());
        int head = 0;
        while (head < shorter && a.charAt(head) == b.charAt(head)) {
            head++;
        }
        int tail = 0;
        while (head + tail < shorter && a.charAt(a.length() - 1 - tail) == b.charAt(b.length() - 1 - tail)) {
            tail++;
        }
        return Math.max(a.length(), b.length()) - head - tail;
    }
}
