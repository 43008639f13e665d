package dev.pjs.infrastructure.record;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** Reads PJS's Parquet with DuckDB. */
final class DuckDb {
    private DuckDb() {}

    /** Writes the records, and returns the first column of each row of some queries, in which {@code @} is the file. */
    static List<String> query(Records records, Path folder, String... queries) throws IOException, SQLException {
        Path file = folder.resolve("rows.parquet");
        records.writeTo(file);
        List<String> values = new ArrayList<>();
        try (Connection duck = DriverManager.getConnection("jdbc:duckdb:;autoinstall_known_extensions=false");
                Statement statement = duck.createStatement()) {
            statement.execute("set TimeZone = 'UTC'");
            for (String sql : queries) {
                try (ResultSet result = statement.executeQuery(sql.replace("@", "'" + file + "'"))) {
                    while (result.next()) {
                        values.add(result.getString(1));
                    }
                }
            }
        }
        return values;
    }

    /** The type and the value of each column of the first row. */
    static List<String> firstRow(Records records, Path folder) throws IOException, SQLException {
        return query(
                records,
                folder,
                "select unnest([*columns(*)]) from (select typeof(columns(*)) || ' ' || coalesce(columns(*)::varchar, 'null') from @ limit 1)");
    }
}
