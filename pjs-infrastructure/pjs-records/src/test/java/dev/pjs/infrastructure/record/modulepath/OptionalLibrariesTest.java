package dev.pjs.infrastructure.record.modulepath;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.infrastructure.record.Records;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs this artifact as a named module, in a JVM of its own, with the optional libraries on either path. The test has its
 * own package because a class on the class path cannot share one with a module.
 */
class OptionalLibrariesTest {
    private static final String REQUIRED =
            "pjs-(domain|application|records)(-[\\d.]+(-SNAPSHOT)?\\.jar|.target.(?!test-)(\\w+.)?classes)$"
                    + "|jackson-(core|databind|annotations|datatype-\\w+)-\\d|slf4j-api|jakarta.inject-api";

    /** Parquet is not among these, because its jars share packages and so cannot be modules. */
    private static final String OPTIONAL = "zstd-jni|arrow-format|flatbuffers-java|protobuf-java-\\d|snappy-java";

    /** Writes a file in each format that needs an optional library. */
    public static final class Export {
        static final List<String> FILES = List.of("a.ndjson.zst", "a.arrow", "a.parquet", "a.pb");

        private Export() {}

        public static void main(String[] args) throws IOException {
            System.out.println(Records.class.getModule());
            writeTo(Path.of(args[0]));
        }

        static void writeTo(Path folder) throws IOException {
            for (String file : FILES) {
                Records.read(new ByteArrayInputStream("{\"id\":1}\n{\"id\":2}\n".getBytes(UTF_8)))
                        .writeTo(folder.resolve(file));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theOutputIsTheSameAsOnTheClassPath(boolean librariesAreModules, @TempDir Path expected, @TempDir Path actual)
            throws IOException, InterruptedException {
        Pattern isModule = Pattern.compile(librariesAreModules ? REQUIRED + '|' + OPTIONAL : REQUIRED);
        List<String> modulePath = new ArrayList<>();
        List<String> classPath = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            (isModule.matcher(entry).find() ? modulePath : classPath).add(entry);
        }

        Process java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "--module-path",
                        String.join(File.pathSeparator, modulePath),
                        "--add-modules=ALL-MODULE-PATH",
                        "--class-path",
                        String.join(File.pathSeparator, classPath),
                        Export.class.getName(),
                        actual.toString())
                .redirectErrorStream(true)
                .start();
        String output = new String(java.getInputStream().readAllBytes(), UTF_8);

        assertThat(java.waitFor()).as(output).isZero();
        assertThat(output).contains("module dev.pjs.records");
        Export.writeTo(expected);
        for (String file : List.of("a.ndjson.zst", "a.arrow", "a.pb")) {
            assertThat(actual.resolve(file)).hasSameBinaryContentAs(expected.resolve(file));
        }
        // Parquet lists a column's encodings in the order of a hash set, which differs from one JVM to the next.
        assertThat(actual.resolve("a.parquet")).hasSize(Files.size(expected.resolve("a.parquet")));
    }
}
