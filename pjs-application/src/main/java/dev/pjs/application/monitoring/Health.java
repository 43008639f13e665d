package dev.pjs.application.monitoring;

import dev.pjs.application.request.Json;
import dev.pjs.application.resource.ResourceStatus;
import dev.pjs.internal.Internal;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** Builds the response to a health check. */
@Internal
public final class Health {
    /** The version of PJS. */
    public static final String VERSION = readVersion();

    private Health() {}

    /** The health report for a resource status and the availability of the session store. */
    public static Json of(ResourceStatus resources, boolean sessionsAvailable) {
        String status = switch (resources.level()) {
            case NORMAL -> sessionsAvailable ? "healthy" : "degraded";
            case REDUCED, MINIMAL -> "degraded";
            case EMERGENCY -> "unhealthy";
        };
        long used = resources.memoryBytes();
        return Json.object()
                .with("status", status)
                .with("version", VERSION)
                .with("memory_usage_mb", used >> 20)
                .with("memory_limit_mb", resources.memoryLimit() >> 20)
                .with("memory_percent", Math.round(1000.0 * used / resources.memoryLimit()) / 10.0)
                .with("degradation", resources.level())
                .with("session_store", sessionsAvailable ? "up" : "down")
                .with("cpu_load", Math.round(100 * resources.cpuLoad()) / 100.0)
                .with("warnings", resources.warnings().stream().sorted().toList());
    }

    private static String readVersion() {
        try (InputStream in = Objects.requireNonNull(Health.class.getResourceAsStream("version.txt"))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).strip();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
