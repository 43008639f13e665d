package dev.pjs.application.settings;

import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Limits;
import dev.pjs.internal.Internal;
import java.util.HashMap;
import java.util.Map;

/** A value for every {@link Setting}. Immutable. */
public final class Settings {
    /** Every setting at its default. */
    public static final Settings DEFAULTS = new Settings(Map.of());

    private final Map<Setting<?>, Object> values;

    private Settings(Map<Setting<?>, Object> values) {
        this.values = values;
    }

    /**
     * These settings with one changed, from its text as a settings file would have it.
     *
     * @throws IllegalArgumentException with the setting's name and what it expects
     */
    public Settings with(Setting<?> setting, String text) {
        Map<Setting<?>, Object> changed = new HashMap<>(values);
        changed.put(setting, setting.parse(text));
        return new Settings(changed);
    }

    /** The value of a setting. */
    @SuppressWarnings("unchecked") // only what a setting has parsed is stored under it
    public <T> T get(Setting<T> setting) {
        return (T) values.getOrDefault(setting, setting.defaultValue());
    }

    /** The limits on documents. */
    public Limits limits() {
        return Limits.DEFAULT
                .withMaxDocumentBytes(get(Setting.MAX_DOCUMENT_BYTES))
                .withMaxDepth(get(Setting.MAX_DEPTH));
    }

    /** The exception for a value that exceeds a setting. Its message names the limit and the setting. */
    @Internal
    public LimitExceededException exceeded(Setting<? extends Number> setting, String what) {
        return new LimitExceededException(what, setting.name(), get(setting).longValue());
    }

    /** The message of {@link #exceeded}, for an error that has a status of its own. */
    @Internal
    public String refusal(Setting<? extends Number> setting, String what) {
        return String.valueOf(exceeded(setting, what).getMessage());
    }
}
