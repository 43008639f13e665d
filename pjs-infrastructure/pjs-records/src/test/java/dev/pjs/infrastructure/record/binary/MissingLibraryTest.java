package dev.pjs.infrastructure.record.binary;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.application.record.RecordFormat;
import dev.pjs.application.record.RecordType.Scalar;
import dev.pjs.application.record.WriterOptions;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MissingLibraryTest {

    /** Runs in a class loader that lacks a jar. */
    public static final class User {
        private User() {}

        public static void open(String name) throws IOException {
            RecordFormat format = switch (name) {
                case "arrow" -> ArrowFormat.of();
                case "protobuf" -> ProtobufFormat.of();
                case "descriptors" -> ProtobufFormat.of(new byte[0], "Order");
                default -> ParquetFormat.of().withCodec(ParquetFormat.Codec.named(name));
            };
            format.open(OutputStream.nullOutputStream(), WriterOptions.DEFAULT.withSchema(Scalar.JSON));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "arrow, org.apache.arrow, arrow-format",
        "gzip, org.apache.parquet, parquet-hadoop",
        "snappy, org.xerial.snappy, snappy-java",
        "zstd, com.github.luben, zstd-jni",
        "protobuf, com.google.protobuf, protobuf-java",
        "descriptors, com.google.protobuf, protobuf-java"
    })
    void theMessageNamesTheArtifact(String name, String group, String artifact) throws IOException {
        List<URL> others = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            if (!entry.contains(artifact)) {
                others.add(Path.of(entry).toUri().toURL());
            }
        }

        try (URLClassLoader loader =
                new URLClassLoader(others.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            assertThatThrownBy(() -> loader.loadClass(User.class.getName())
                            .getMethod("open", String.class)
                            .invoke(null, name))
                    .cause()
                    .isInstanceOf(UnsupportedOperationException.class)
                    .hasMessageContaining("add " + group + ':' + artifact);
        }
    }
}
