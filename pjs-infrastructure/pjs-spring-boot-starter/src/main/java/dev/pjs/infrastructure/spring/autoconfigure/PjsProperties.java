package dev.pjs.infrastructure.spring.autoconfigure;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.util.unit.DataSize;

/** Reads the {@code pjs.*} properties. Each is a {@link Setting}, in Boot's spelling and with Boot's units. */
final class PjsProperties {
    /** {@code spring-configuration-metadata.json} describes each to IDEs. */
    static final List<Property<?>> ALL = List.of(
            duration(Setting.LATE_TIMEOUT),
            duration(Setting.HEARTBEAT),
            duration(Setting.WATCH_LIFETIME),
            size(Setting.VERSION_MEMORY),
            size(Setting.MAX_DOCUMENT_BYTES),
            count(Setting.MAX_DEPTH),
            count(Setting.MAX_RULES),
            count(Setting.MAX_EXPORTS));

    /** A servlet learns that its reader has left only when a write fails, so heartbeats are closer than the server's. */
    private static final Settings DEFAULTS = Settings.DEFAULTS.with(Setting.HEARTBEAT, "2s");

    record Property<T>(Setting<?> setting, Class<T> type, Function<T, String> toText) {
        String name() {
            return "pjs." + setting.name().replace('_', '-');
        }

        private Settings applyTo(Settings settings, Binder binder) {
            var value = binder.bind(name(), type);
            try {
                return value.isBound() ? settings.with(setting, toText.apply(value.get())) : settings;
            } catch (IllegalArgumentException invalid) {
                throw new IllegalArgumentException(name() + " is invalid: " + invalid.getMessage(), invalid);
            }
        }
    }

    private PjsProperties() {}

    static Settings read(Binder binder) {
        Settings settings = DEFAULTS;
        for (Property<?> property : ALL) {
            settings = property.applyTo(settings, binder);
        }
        return settings;
    }

    private static Property<Duration> duration(Setting<Duration> setting) {
        return new Property<>(setting, Duration.class, value -> value.toMillis() + "ms");
    }

    private static Property<DataSize> size(Setting<? extends Number> setting) {
        return new Property<>(setting, DataSize.class, value -> String.valueOf(value.toBytes()));
    }

    private static Property<Integer> count(Setting<Integer> setting) {
        return new Property<>(setting, Integer.class, String::valueOf);
    }
}
