package dev.pjs.bench.records;

import static dev.pjs.bench.MarkdownTable.format;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import com.fasterxml.jackson.core.JsonParser;
import dev.pjs.application.record.RecordCounts;
import dev.pjs.application.record.RecordFormat;
import dev.pjs.bench.InterleavedTimer;
import dev.pjs.infrastructure.record.RecordFormats;
import dev.pjs.infrastructure.record.Records;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import org.slf4j.LoggerFactory;

/** The measurements of one format. It runs in a JVM of its own, and prints its cells of the report, one a line. */
final class FormatBenchmark {
    /** The formats that are measured, in the order of the report. */
    static final List<BareLoop> LOOPS = List.of(
            new JsonLoop("ndjson"),
            new JsonLoop("json"),
            new JsonLoop("text"),
            new JsonLoop("pjs"),
            new CsvLoop(),
            new ProtobufLoop(),
            new ArrowLoop(),
            new ParquetLoop());

    /** The length of the file that is timed. */
    static final int TIMED_BLOCKS = 5;

    static {
        // Unconfigured, Logback would print the libraries' debug lines among the cells.
        ((Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME)).setLevel(Level.WARN);
    }

    private final BareLoop loop;
    private final RecordFormat format;

    FormatBenchmark(BareLoop loop) {
        this.loop = loop;
        this.format = RecordFormats.named(loop.format());
    }

    /** The arguments: the format, the file to time, for how many seconds, and the blocks of the long run. */
    public static void main(String[] arguments) throws Exception {
        FormatBenchmark trial = new FormatBenchmark(LOOPS.stream()
                .filter(loop -> loop.format().equals(arguments[0]))
                .findFirst()
                .orElseThrow());
        trial.check();
        trial.compare(Path.of(arguments[1]), Double.parseDouble(arguments[2])).forEach(System.out::println);
        System.out.println(trial.longRun(Integer.parseInt(arguments[3])));
    }

    void check() throws IOException {
        ByteArrayOutputStream ours = new ByteArrayOutputStream();
        ByteArrayOutputStream theirs = new ByteArrayOutputStream();
        Records.read(Orders.json(1)).writeTo(ours, format);
        bare(Orders.json(1), theirs);
        boolean agree = loop.writesTheSameBytes()
                ? Arrays.equals(ours.toByteArray(), theirs.toByteArray())
                : loop.sumOfIds(theirs.toByteArray()) == Orders.sumOfIds();
        if (!agree || loop.sumOfIds(ours.toByteArray()) != Orders.sumOfIds()) {
            throw new IllegalStateException(format.name() + ": the output does not hold the rows that went in");
        }
    }

    private List<String> compare(Path file, double seconds) throws Exception {
        List<Callable<?>> jobs = new ArrayList<>();
        jobs.add(() -> bare(Files.newInputStream(file), OutputStream.nullOutputStream()));
        jobs.add(() -> Records.read(file).schema(Orders.SCHEMA).writeTo(OutputStream.nullOutputStream(), format));
        if (format.needsSchema()) {
            jobs.add(() -> Records.read(file).writeTo(OutputStream.nullOutputStream(), format));
        }
        double[] nanos = InterleavedTimer.medianNanos(jobs, seconds);
        double rows = TIMED_BLOCKS * Orders.BLOCK_ROWS * 1e3;
        return List.of(
                format("%.2f", rows / nanos[1]),
                loop.library(),
                format("%.2f", rows / nanos[0]),
                format("%.2fx", nanos[0] / nanos[1]),
                format.needsSchema() ? format("%.2fx", nanos[0] / nanos[2]) : "-");
    }

    private OutputStream bare(InputStream json, OutputStream out) throws IOException {
        try (JsonParser orders = JsonLoop.MAPPER.createParser(json)) {
            orders.nextToken();
            loop.write(orders, out);
        }
        return out;
    }

    private String longRun(int blocks) throws IOException {
        long start = System.nanoTime();
        RecordCounts counts = Records.read(Orders.json(blocks)).writeTo(OutputStream.nullOutputStream(), format);
        if (counts.items() != (long) blocks * Orders.BLOCK_ROWS) {
            throw new IllegalStateException(format.name() + ": only " + counts.items() + " rows were written");
        }
        return format("%.1f s, %d MB", (double) (System.nanoTime() - start) / 1e9, counts.bytes() / 1_000_000);
    }
}
