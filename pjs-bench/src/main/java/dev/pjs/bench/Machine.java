package dev.pjs.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** What a figure was measured on. */
final class Machine {
    private Machine() {}

    static String jdk() {
        return Runtime.version().toString();
    }

    static String cpu() throws IOException {
        Path info = Path.of("/proc/cpuinfo");
        String model = (Files.isReadable(info) ? Files.readString(info) : "")
                .lines()
                .filter(line -> line.startsWith("model name"))
                .map(line -> line.substring(line.indexOf(':') + 1).strip())
                .findFirst()
                .orElse(System.getProperty("os.arch"));
        return model + ", " + Runtime.getRuntime().availableProcessors() + " cores";
    }
}
