package dev.pjs.application.monitoring;

import dev.pjs.application.request.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** The answer to a health check. */
public final class Health {
    /** The version of PJS. */
    public static final String VERSION = readVersion();

    private Health() {}

    /** The state of this process now. Quick enough for an event loop. */
    public static Json check() {
        Runtime jvm = Runtime.getRuntime();
        long used = jvm.totalMemory() - jvm.freeMemory();
        return Json.object()
                .with("status", "healthy")
                .with("version", VERSION)
                .with("memory_usage_mb", used >> 20)
                .with("memory_limit_mb", jvm.maxMemory() >> 20)
                .with("memory_percent", Math.round(1000.0 * used / jvm.maxMemory()) / 10.0)
                .with("degradation", "normal");
    }

    private static String readVersion() {
        try (InputStream in = Objects.requireNonNull(Health.class.getResourceAsStream("version.txt"))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).strip();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
