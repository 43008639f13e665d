package dev.pjs.bench.records;

import dev.pjs.bench.ChildServer;
import dev.pjs.bench.MarkdownTable;
import dev.pjs.transport.netty.server.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * Times {@code pjs convert} beside DuckDB on one file of JSON Lines. PJS is timed as a whole process. DuckDB is timed
 * from a new connection to its close, in this JVM, so that starting a JVM and unpacking its driver do not count against it.
 */
final class DuckDbComparison {
    static final List<String> FORMATS = List.of("csv", "parquet");
    private static final String URL = "jdbc:duckdb:;autoinstall_known_extensions=false";

    private DuckDbComparison() {}

    /** Runs the comparison, and returns it as Markdown. Each time is the median of the rounds. */
    static String run(List<String> formats, int megabytes, int rounds)
            throws IOException, InterruptedException, SQLException {
        Path folder = Files.createTempDirectory("pjs-events");
        Path input = folder.resolve("events.jsonl");
        MarkdownTable table = new MarkdownTable("Format", "`pjs convert`, s", "DuckDB, s", "Times as long");
        try {
            long rows = Events.write(input, megabytes * 1_000_000L);
            DriverManager.getConnection(URL).close();
            for (String name : formats) {
                Path ours = folder.resolve("pjs." + name);
                double[] pjs = new double[rounds];
                double[] duckDb = new double[rounds];
                for (int round = 0; round < rounds; round++) {
                    pjs[round] = timePjs(input, ours);
                    duckDb[round] = timeDuckDb(input, folder.resolve("duckdb." + name));
                }
                check(ours, rows);
                table.add(
                        '`' + name + '`',
                        String.format(Locale.ROOT, "%.2f", median(pjs)),
                        String.format(Locale.ROOT, "%.2f", median(duckDb)),
                        String.format(Locale.ROOT, "%.1f", median(pjs) / median(duckDb)));
            }
            return String.format(
                    Locale.ROOT,
                    "%d MB of JSON Lines, %,d rows of 17 columns, schema inferred%n%n%s",
                    megabytes,
                    rows,
                    table);
        } finally {
            try (Stream<Path> files = Files.list(folder)) {
                for (Path file : files.toList()) {
                    Files.delete(file);
                }
            }
            Files.delete(folder);
        }
    }

    private static double timePjs(Path input, Path output) throws IOException, InterruptedException {
        Files.deleteIfExists(output);
        long start = System.nanoTime();
        Process convert = ChildServer.java(
                        List.of("-Xmx128m"), Main.class, "convert", input.toString(), "-o", output.toString())
                .inheritIO()
                .start();
        if (convert.waitFor() != 0) {
            throw new IOException("pjs convert failed");
        }
        return (System.nanoTime() - start) / 1e9;
    }

    private static double timeDuckDb(Path input, Path output) throws IOException, SQLException {
        Files.deleteIfExists(output);
        long start = System.nanoTime();
        try (Connection connection = DriverManager.getConnection(URL);
                Statement statement = connection.createStatement()) {
            statement.execute("copy (from read_json(" + quote(input) + ")) to " + quote(output));
        }
        return (System.nanoTime() - start) / 1e9;
    }

    /** Has DuckDB confirm that PJS wrote every row, in order. */
    private static void check(Path output, long rows) throws IOException, SQLException {
        String inOrder = "select count(*), count(*) filter (id = n) from (select id, row_number() over () n from "
                + quote(output) + ")";
        try (Connection connection = DriverManager.getConnection(URL);
                Statement statement = connection.createStatement();
                ResultSet counts = statement.executeQuery(inOrder)) {
            if (!counts.next() || counts.getLong(1) != rows || counts.getLong(2) != rows) {
                throw new IOException(output.getFileName() + " does not have the input's rows in their order");
            }
        }
    }

    private static String quote(Path file) {
        return '\'' + file.toString().replace("'", "''") + '\'';
    }

    private static double median(double[] values) {
        return Arrays.stream(values).sorted().toArray()[values.length / 2];
    }
}
