package dev.pjs.transport.netty.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.application.settings.Setting;
import dev.pjs.transport.netty.LogCapture;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SettingsWatcherTest {
    private final List<String> reloadedKeys = new ArrayList<>();

    @TempDir
    Path folder;

    private void poll(SettingsWatcher watcher, int times) {
        for (int i = 0; i < times; i++) {
            watcher.poll(settings -> reloadedKeys.add(String.join(",", settings.get(Setting.API_KEYS))));
        }
    }

    @Test
    void reloadsOnceAFileHasSettledAndReportsABadOneOnce() throws IOException {
        Path file = Files.writeString(folder.resolve("pjs.yaml"), "api_keys: first");
        SettingsWatcher watcher = new SettingsWatcher(file, UnaryOperator.identity());
        poll(watcher, 3);
        try (LogCapture log = new LogCapture(SettingsWatcher.class.getName())) {
            Files.writeString(file, "api_keys: [first");
            poll(watcher, 5);
            Files.delete(file);
            poll(watcher, 5);

            assertThat(log.lines).hasSize(2).allMatch(line -> line.startsWith("A reload failed"));
        }
        Files.writeString(file, "api_keys: sec");
        poll(watcher, 1);
        Files.writeString(file, "api_keys: second");
        poll(watcher, 5);

        assertThat(reloadedKeys).containsExactly("second");
    }

    @Test
    void watchesTheCertificateWithoutASettingsFile() throws IOException {
        Path certificate = Files.writeString(folder.resolve("cert.pem"), "old");
        SettingsWatcher watcher =
                new SettingsWatcher(null, settings -> settings.with(Setting.TLS_CERTIFICATE, certificate.toString()));
        poll(watcher, 3);
        assertThat(reloadedKeys).isEmpty();

        Files.writeString(certificate, "new");
        poll(watcher, 5);

        assertThat(reloadedKeys).hasSize(1);
    }
}
