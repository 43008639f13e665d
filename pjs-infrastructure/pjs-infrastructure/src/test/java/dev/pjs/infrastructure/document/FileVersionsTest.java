package dev.pjs.infrastructure.document;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.application.document.DocumentStore.Version;
import dev.pjs.application.request.Problem;
import dev.pjs.document.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a version of a file gives when the file changes after it was found. */
class FileVersionsTest {
    @TempDir
    Path folder;

    private Path file;
    private Version version;

    @BeforeEach
    void find() throws IOException {
        file = Files.writeString(folder.resolve("a.json"), "[1]");
        Files.writeString(folder.resolve("a.rules"), "$=high");
        version = new DirectoryStore(folder).find("a.json").orElseThrow();
    }

    @Test
    void aSecondPassNeverReadsAnotherVersion() throws IOException {
        try (InputStream firstPass = version.open()) {
            Files.move(Files.writeString(folder.resolve("next"), "[2]"), file, StandardCopyOption.ATOMIC_MOVE);

            assertThat(firstPass).hasContent("[1]");
        }
        assertStatus(503, version::open);
        assertThat(version.read(Limits.DEFAULT)).hasToString("[2]");
    }

    @Test
    void aDeletedFileIsNotFound() throws IOException {
        Files.delete(file);
        Files.delete(folder.resolve("a.rules"));

        assertStatus(404, version::open);
        assertStatus(404, () -> version.read(Limits.DEFAULT));
        assertThat(version.rules()).isEmpty();
    }

    private static void assertStatus(int status, ThrowingCallable call) {
        assertThatThrownBy(call)
                .isInstanceOfSatisfying(
                        Problem.class, problem -> assertThat(problem.status()).isEqualTo(status));
    }
}
