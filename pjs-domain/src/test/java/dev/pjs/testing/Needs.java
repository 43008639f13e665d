package dev.pjs.testing;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Assumptions;

/** What a test needs from outside the build. A missing program skips the test, with the reason, and fails it in CI. */
public final class Needs {
    public static final Path PROJECT =
            Path.of(System.getProperty("pjs.root", "..")).toAbsolutePath();

    private Needs() {}

    /**
     * A file of other people's test data, from the folder that {@code TEST_DATA_DIR} names or the one beside the project.
     * A clone has no such folder, so without it the test is skipped, in CI too. If the folder is there, or has been named,
     * a missing file fails the test.
     */
    public static Path outsideData(String name) {
        String named = System.getenv().getOrDefault("TEST_DATA_DIR", "");
        Path folder = named.isEmpty() ? PROJECT.normalize().resolveSibling("shared") : Path.of(named);
        if (named.isEmpty() && !Files.isDirectory(folder)) {
            skip("no outside test data, so no " + name + ": set TEST_DATA_DIR");
        }
        Path path = folder.resolve(name);
        if (!Files.exists(path)) {
            throw new AssertionError("outside test data is missing: " + path);
        }
        return path;
    }

    public static String program(String name) {
        String found = Arrays.stream((System.getenv("PATH") + ":/usr/sbin").split(File.pathSeparator, -1))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .map(Path::toString)
                .findFirst()
                .orElse("");
        require(!found.isEmpty(), name + " is not installed");
        return found;
    }

    public static void require(boolean present, String reason) {
        if (!present && "true".equals(System.getenv("CI"))) {
            throw new AssertionError(reason);
        } else if (!present) {
            skip(reason);
        }
    }

    private static void skip(String reason) {
        System.err.println("Skipped: " + reason);
        Assumptions.abort(reason);
    }
}
