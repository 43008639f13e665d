package dev.pjs.bench.records;

import static dev.pjs.bench.MarkdownTable.format;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pjs.bench.ChildServer;
import dev.pjs.bench.Machine;
import dev.pjs.bench.MarkdownTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code ./pjs bench records}. */
@Command(
        name = "records",
        description =
                "Each record format beside a bare loop, ten million rows in a 128 MB heap, and convert beside DuckDB.")
public final class RecordsCommand implements Callable<Integer> {
    /** The last two are for Arrow's vectors, in its bare loop. */
    private static final List<String> JVM = List.of(
            "-Xms128m",
            "-Xmx128m",
            "-XX:+AlwaysPreTouch",
            "--add-opens=java.base/java.nio=ALL-UNNAMED",
            "-Dsun.misc.unsafe.memory.access=allow");

    @Option(names = "--quick", description = "Fewer rounds, and one million rows.")
    private boolean quick;

    @Option(names = "--format", split = ",", paramLabel = "NAME", description = "Only these formats.")
    private List<String> formats =
            FormatBenchmark.LOOPS.stream().map(BareLoop::format).toList();

    @Option(names = "--duckdb", description = "Only the comparison with DuckDB.")
    private boolean onlyDuckDb;

    @Option(names = "--rounds", paramLabel = "N", description = "How often to run that comparison. Default: 3.")
    private int rounds = 3;

    @Spec
    private CommandSpec command;

    @Override
    public Integer call() throws IOException, InterruptedException, SQLException {
        List<String> known =
                FormatBenchmark.LOOPS.stream().map(BareLoop::format).toList();
        if (!known.containsAll(formats)) {
            throw new ParameterException(
                    command.commandLine(), "--format: " + formats + " (expected some of " + known + ")");
        }
        System.out.print(Machine.describe() + "; heap 128 MB\n\n");
        if (!onlyDuckDb) {
            compareWithBareLoops();
        }
        List<String> shared =
                formats.stream().filter(DuckDbComparison.FORMATS::contains).toList();
        if (!shared.isEmpty()) {
            System.out.print(DuckDbComparison.run(shared, quick ? 20 : 200, quick ? 1 : Math.max(1, rounds)));
        }
        return 0;
    }

    private void compareWithBareLoops() throws IOException, InterruptedException {
        int rows = quick ? 1_000_000 : 10_000_000;
        MarkdownTable table = new MarkdownTable(
                "Format",
                "Million rows/s",
                "Bare loop",
                "Its million rows/s",
                "Ratio",
                "With the scan",
                format("%,d rows", rows));
        Path file = Files.createTempFile("pjs-orders", ".json");
        try {
            Files.copy(Orders.json(FormatBenchmark.TIMED_BLOCKS), file, StandardCopyOption.REPLACE_EXISTING);
            for (String name : formats) {
                table.add(Stream.concat(Stream.of('`' + name + '`'), run(name, file, rows).stream())
                        .toArray(String[]::new));
            }
        } finally {
            Files.delete(file);
        }
        System.out.println("Rows of " + Orders.bytesPerRow() + " bytes\n\n" + table);
    }

    private List<String> run(String name, Path file, int rows) throws IOException, InterruptedException {
        Process trial = ChildServer.java(
                        JVM,
                        FormatBenchmark.class,
                        name,
                        file.toString(),
                        quick ? "2" : "4",
                        String.valueOf(rows / Orders.BLOCK_ROWS))
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        List<String> cells = trial.inputReader(UTF_8).lines().toList();
        if (trial.waitFor() != 0) {
            throw new IOException("the trial of " + name + " failed");
        }
        return cells;
    }
}
