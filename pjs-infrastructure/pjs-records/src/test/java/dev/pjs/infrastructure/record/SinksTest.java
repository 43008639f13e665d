package dev.pjs.infrastructure.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import dev.pjs.application.record.RecordCounts;
import dev.pjs.application.record.RecordFormat;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.resource.ResourceProbe;
import dev.pjs.application.settings.Settings;
import dev.pjs.infrastructure.record.io.InputDecoder;
import dev.pjs.testing.Streams;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(30)
class SinksTest {
    @TempDir
    Path folder;

    static Stream<String> formats() {
        return RecordFormats.all().stream().map(RecordFormat::name);
    }

    @ParameterizedTest
    @MethodSource("formats")
    void d1_aFailureLeavesNoFileAndSparesAnOlderOne(String name) throws IOException {
        RecordFormat format = RecordFormats.named(name);
        Path old = Files.writeString(folder.resolve("old"), "yesterday");

        assertThatThrownBy(() -> failingAt(4).writeTo(folder.resolve("new"), format))
                .hasMessage("the database is down");
        assertThatThrownBy(() -> failingAt(4).writeTo(old, format)).hasMessage("the database is down");

        assertThat(folder.toFile().list()).containsExactly("old");
        assertThat(old).hasContent("yesterday");
        assertThat(broken(1, format)).isEmpty();
    }

    @Test
    void d1_aStreamThatFailedIsRefusedByItsReadersAndKeepsTheCauseToItself() {
        String lines = new String(broken(4, RecordFormats.ndjson()), UTF_8);

        assertThat(lines).isEqualTo("{\"n\":1}\n{\"n\":2}\n{\"n\":3}\n{\"pjs_aborted\":\"the source failed\"");
        assertThatThrownBy(() -> new ObjectMapper()
                        .readerFor(Map.class)
                        .readValues(lines)
                        .readAll())
                .isInstanceOf(JacksonException.class);
        assertThat(broken(4, RecordFormats.json())).asString(UTF_8).isEqualTo("[{\"n\":1},{\"n\":2},{\"n\":3}");
        assertThatThrownBy(() -> new ObjectMapper(new CsvFactory().enable(CsvParser.Feature.WRAP_AS_ARRAY))
                        .readerFor(List.class)
                        .readValues(broken(4, RecordFormats.csv()))
                        .readAll())
                .hasMessageContaining("Missing closing quote");
        assertThatThrownBy(() -> Streams.receive(new String(broken(4, RecordFormats.pjs()), UTF_8)
                                .lines()
                                .toList())
                        .document())
                .hasMessageContaining("the source failed");
    }

    @ParameterizedTest
    @EnumSource
    void d1_aCompressedStreamThatFailedDoesNotDecompress(Compression compression) {
        byte[] packed = broken(4, compression.of(RecordFormats.text()));

        assertThatThrownBy(() -> compression
                        .codec
                        .decompress(new ByteArrayInputStream(packed))
                        .readAllBytes())
                .isInstanceOf(IOException.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"a.ndjson", "a.json", "a.csv", "a.txt", "a.pjs", "a.ndjson.gz", "a.ndjson.zst"})
    void d5_aReaderHasEachRecordWhileTheSourceWaits(String name) throws Exception {
        Semaphore latch = new Semaphore(1);
        Stream<String> rows = Stream.of("first", "second", "third").peek(row -> latch.acquireUninterruptibly());
        Pipe pipe = Pipe.open();
        FutureTask<RecordCounts> writing = new FutureTask<>(() ->
                Records.of(rows).writeTo(Channels.newOutputStream(pipe.sink()), RecordFormats.forFile(Path.of(name))));
        new Thread(writing).start();

        try (InputStream reader = InputDecoder.decompressed(Channels.newInputStream(pipe.source()))) {
            StringBuilder seen = new StringBuilder();
            for (String row : List.of("first", "second")) {
                while (seen.indexOf(row) < 0) {
                    seen.append((char) reader.read());
                }
                latch.release();
            }
            assertThat(writing.get().items()).isEqualTo(3);
        } finally {
            pipe.sink().close();
        }
    }

    @Test
    void aSinkCountsAndItsFileAppearsOnlyWhenFinished() throws IOException {
        Path file = folder.resolve("Out.CSV.gz");
        try (RecordSink sink = RecordSink.open(file)) {
            sink.write(Map.of("n", 1));
            sink.flush();
            sink.write(Map.of("n", 2));
            assertThat(file).doesNotExist();

            assertThat(sink.finish()).isEqualTo(new RecordCounts(2, Files.size(file)));
        }
        assertThat(new GZIPInputStream(new ByteArrayInputStream(Files.readAllBytes(file))).readAllBytes())
                .asString(UTF_8)
                .isEqualTo("n\r\n1\r\n2\r\n");
    }

    @Test
    void aForgottenFinishDoesNotPassForSuccess() throws IOException {
        RecordSink sink = RecordSink.open(folder.resolve("a.json"));
        sink.write(1);

        assertThatThrownBy(sink::close).hasMessageContaining("closed before finish()");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aFileCanReplaceItselfThroughALinkAndStaysPrivate() throws IOException {
        Path file = Files.writeString(folder.resolve("a.json"), "[ 1, 2 ]");
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
        Path link = Files.createSymbolicLink(folder.resolve("link.json"), file);

        Records.read(file).writeTo(link);

        assertThat(link).isSymbolicLink();
        assertThat(file).hasContent("[1,2]");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 118_000_000})
    void aDiskThatIsFullOrFillsUpLeavesNoHalfFile(long free) {
        ResourceGuard guard = new ResourceGuard(Settings.DEFAULTS, new SmallDisk(folder, free), Clock.systemUTC());
        Records endless = Records.of(Stream.generate(() -> "x".repeat(10_000))).guard(guard);

        assertThatThrownBy(() -> endless.writeTo(folder.resolve("a.ndjson")))
                .isInstanceOf(IOException.class)
                .hasMessageContainingAll("the disk of", "a.ndjson");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void progressCoversTheScanAndTheWriting() throws IOException {
        Path file = Files.writeString(folder.resolve("a.jsonl"), "{\"n\":1}\n".repeat(20 * 1024));
        List<Progress> seen = new ArrayList<>();

        Records.read(file).onProgress(seen::add).writeTo(folder.resolve("a.csv"));

        assertThat(seen).hasSize(40).filteredOn(Progress::scanning).hasSize(20);
        assertThat(seen.get(20).fraction().orElseThrow()).isLessThan(0.5);
        assertThat(seen.get(39).fraction()).hasValue(1);
    }

    @Test
    void aMissingLibraryIsNamedAndTheRestWorksWithoutIt() throws Exception {
        List<URL> required = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            if (Files.isDirectory(Path.of(entry)) || entry.matches(".*(pjs-|jackson-|slf4j-)[^/]*")) {
                required.add(Path.of(entry).toUri().toURL());
            }
        }
        try (URLClassLoader lean =
                new URLClassLoader(required.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            Class<?> records = lean.loadClass(Records.class.getName());
            Object rows = records.getMethod("of", Collection.class).invoke(null, List.of(1));

            records.getMethod("writeTo", Path.class).invoke(rows, folder.resolve("a.csv.gz"));
            assertThatThrownBy(() -> records.getMethod("writeTo", Path.class).invoke(rows, folder.resolve("a.csv.zst")))
                    .hasRootCauseMessage(
                            "zstd needs a library that is missing: add com.github.luben:zstd-jni to your dependencies");
        }
        assertThat(folder.toFile().list()).containsExactly("a.csv.gz");
    }

    private static Records failingAt(int record) {
        return Records.of(IntStream.rangeClosed(1, 9).mapToObj(n -> {
            if (n == record) {
                throw new IllegalStateException("the database is down");
            }
            return Map.of("n", n);
        }));
    }

    private static byte[] broken(int record, RecordFormat format) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        assertThatThrownBy(() -> failingAt(record).writeTo(out, format)).hasMessage("the database is down");
        return out.toByteArray();
    }

    /** A disk that has so many bytes free while the folder is empty. */
    private record SmallDisk(Path folder, long free) implements ResourceProbe {
        @Override
        public Memory memory() {
            return new Memory(0, 0, 0, 0, 1L << 32, 1L << 32, 1L << 33);
        }

        @Override
        public void collect() {}

        @Override
        public double cpuLoad() {
            return 0;
        }

        @Override
        public long freeDisk(Path file) {
            return free
                    - Stream.of(folder.toFile().listFiles())
                            .mapToLong(File::length)
                            .sum();
        }
    }
}
