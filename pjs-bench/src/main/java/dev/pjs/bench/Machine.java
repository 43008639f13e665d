package dev.pjs.bench;

import dev.pjs.document.Document;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Describes the JDK and CPU that a benchmark runs on. */
public final class Machine {
    private Machine() {}

    /** The line that heads a report: JDK, CPU, and the scanner that this JVM uses just now. */
    public static String describe() throws IOException {
        return "JDK " + jdk() + "; " + cpu() + "; scanner " + Document.scanner();
    }

    /** The version of this JVM. */
    public static String jdk() {
        return Runtime.version().toString();
    }

    /** The processor's model, and how many cores this JVM may use. */
    public static String cpu() throws IOException {
        String model = cpuInfo()
                .lines()
                .filter(line -> line.startsWith("model name"))
                .map(line -> line.substring(line.indexOf(':') + 1).strip())
                .findFirst()
                .orElse(System.getProperty("os.arch"));
        return model + ", " + Runtime.getRuntime().availableProcessors() + " cores";
    }

    private static String cpuInfo() {
        try {
            return Files.readString(Path.of("/proc/cpuinfo"));
        } catch (IOException notLinux) {
            return "";
        }
    }
}
