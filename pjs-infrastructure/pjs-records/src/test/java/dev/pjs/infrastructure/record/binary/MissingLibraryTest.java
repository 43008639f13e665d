package dev.pjs.infrastructure.record.binary;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.application.record.RecordFormat;
import dev.pjs.application.record.RecordType.Scalar;
import dev.pjs.application.record.WriterOptions;
import dev.pjs.document.JsonBinding;
import dev.pjs.infrastructure.record.RecordFormats;
import dev.pjs.infrastructure.record.RecordSink;
import dev.pjs.infrastructure.record.Records;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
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
        try (URLClassLoader loader = loaderWithout(artifact)) {
            assertThatThrownBy(() -> loader.loadClass(User.class.getName())
                            .getMethod("open", String.class)
                            .invoke(null, name))
                    .cause()
                    .isInstanceOf(UnsupportedOperationException.class)
                    .hasMessageContaining("add " + group + ':' + artifact);
        }
    }

    /** Runs in a class loader that lacks Jackson 2. */
    public static final class BindingUser implements JsonBinding {
        @Override
        public byte[] toJson(Object value) {
            return ("{ \"day\": \"" + value + "\" }").getBytes(UTF_8);
        }

        @Override
        public Object fromJson(byte[] json, java.lang.reflect.Type type) {
            throw new UnsupportedOperationException();
        }

        public static String export() throws IOException {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            Records.of(List.of(LocalDate.EPOCH))
                    .binding(new BindingUser())
                    .schema(LocalDate.class)
                    .writeTo(out, RecordFormats.csv());
            try (RecordSink sink = RecordSink.open(out, RecordFormats.csv())
                    .binding(new BindingUser())
                    .schema(LocalDate.class)) {
                sink.write(LocalDate.EPOCH);
                sink.finish();
            }
            return out.toString(UTF_8);
        }
    }

    @Test
    void aBindingNeedsNoJackson2() throws Exception {
        try (URLClassLoader loader = loaderWithout("jackson-")) {
            assertThatThrownBy(() -> loader.loadClass("com.fasterxml.jackson.databind.ObjectMapper"))
                    .isInstanceOf(ClassNotFoundException.class);
            assertThat(loader.loadClass(BindingUser.class.getName())
                            .getMethod("export")
                            .invoke(null))
                    .isEqualTo("day\r\n1970-01-01\r\n".repeat(2));
        }
    }

    private static URLClassLoader loaderWithout(String artifact) throws IOException {
        List<URL> others = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            if (!entry.contains(artifact)) {
                others.add(Path.of(entry).toUri().toURL());
            }
        }
        return new URLClassLoader(others.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
    }
}
