package dev.pjs.testing;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Assumptions;

/** What a test needs from outside the build. Its absence skips the test, with the reason, and fails it in CI. */
public final class Needs {
    public static final Path PROJECT =
            Path.of(System.getProperty("pjs.root", "..")).toAbsolutePath();

    private Needs() {}

    /** A file of other people's test data, from the folder that {@code TEST_DATA_DIR} names or the one beside the project. */
    public static Path outsideData(String name) {
        String folder = System.getenv("TEST_DATA_DIR");
        Path path = (folder == null ? PROJECT.resolveSibling("shared") : Path.of(folder)).resolve(name);
        require(Files.exists(path), "outside test data is missing: " + name);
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
            System.err.println("Skipped: " + reason);
            Assumptions.abort(reason);
        }
    }
}
