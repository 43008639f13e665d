package dev.pjs.transport.netty.server.cli;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.infrastructure.config.SettingsLoader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Loads the settings, and loads them again when the settings file, the TLS certificate or its key changes. It compares
 * contents, which also works where a link is swapped, as Kubernetes and certbot do. Used by one thread at a time.
 */
final class SettingsWatcher {
    private static final Logger LOG = LoggerFactory.getLogger(SettingsWatcher.class);
    private static final int MAX_COMPARED_BYTES = 1 << 20;

    private final @Nullable Path file;
    private final boolean fileIsRegular;
    private final UnaryOperator<Settings> overrides;
    private Settings settings;

    /** The watched files, with the contents that they had when they were last loaded. */
    private Map<Path, ByteBuffer> loaded = Map.of();

    private Map<Path, ByteBuffer> lastSeen = Map.of();

    /** {@code overrides} applies what takes precedence over the file: variables and flags. */
    SettingsWatcher(@Nullable Path file, UnaryOperator<Settings> overrides) throws IOException {
        this.file = file;
        this.fileIsRegular = file != null && Files.isRegularFile(file);
        this.overrides = overrides;
        Map<Path, ByteBuffer> before = contentsOf(file != null && fileIsRegular ? List.of(file) : List.of());
        this.settings = read();
        watch(before);
    }

    Settings settings() {
        return settings;
    }

    /**
     * Reloads if the files have changed, and are as they were at the previous call. So a file that is still being written,
     * or a certificate whose key is about to follow, is left alone. A failure is logged once for each change.
     */
    void poll(Consumer<Settings> reload) {
        Map<Path, ByteBuffer> seen = contentsOf(loaded.keySet());
        boolean settled = seen.equals(lastSeen);
        lastSeen = seen;
        if (!settled || seen.equals(loaded)) {
            return;
        }
        boolean fileChanged = fileIsRegular && !Objects.equals(seen.get(file), loaded.get(file));
        loaded = seen;
        try {
            // A pipe, as in --config <(command), can be read only once.
            settings = fileIsRegular ? read() : settings;
            watch(seen);
            reload.accept(settings);
            if (fileChanged) {
                LOG.info("Read {} again; changes other than to keys and certificates need a restart", file);
            }
        } catch (IOException | RuntimeException failure) {
            String cause = failure instanceof IllegalArgumentException ? failure.getMessage() : failure.toString();
            LOG.warn("A reload failed, so what it would have replaced stays in use: {}", cause);
        }
    }

    private Settings read() throws IOException {
        return overrides.apply(file == null ? Settings.DEFAULTS : SettingsLoader.withFile(Settings.DEFAULTS, file));
    }

    /** Also watches the TLS files that the settings name. {@code before} was read before the settings were. */
    private void watch(Map<Path, ByteBuffer> before) {
        Map<Path, ByteBuffer> contents = contentsOf(Stream.of(Setting.TLS_CERTIFICATE, Setting.TLS_KEY)
                .map(settings::get)
                .filter(path -> !path.isEmpty())
                .map(Path::of)
                .toList());
        if (file != null && before.containsKey(file)) {
            contents.put(file, before.get(file));
        }
        loaded = contents;
    }

    private static Map<Path, ByteBuffer> contentsOf(Collection<Path> files) {
        Map<Path, ByteBuffer> contents = new LinkedHashMap<>();
        files.forEach(path -> contents.put(path, ByteBuffer.wrap(contentOf(path))));
        return contents;
    }

    /** Empty if the file cannot be read. Loading it then gives the cause. */
    private static byte[] contentOf(Path path) {
        try (InputStream in = Files.isRegularFile(path) ? Files.newInputStream(path) : InputStream.nullInputStream()) {
            return in.readNBytes(MAX_COMPARED_BYTES);
        } catch (IOException unreadable) {
            return new byte[0];
        }
    }
}
