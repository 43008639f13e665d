package dev.pjs.infrastructure.record;

import static dev.pjs.infrastructure.record.Texts.ndjson;
import static dev.pjs.infrastructure.record.Texts.write;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.List;
import java.util.UUID;
import javax.sql.DataSource;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Queries on H2 and on a real PostgreSQL. */
class JdbcTest {
    private static final String EVERY_TYPE = """
            select cast(7 as int) n, true flag, cast(0.1 as real) ratio, cast(19.9 as numeric(9, 2)) total, 'ž"' label,
              date '2026-03-01' born, cast('09:30:00.000001' as time(6)) opens,
              cast('2026-03-29 02:30:00.123456' as timestamp(6)) wall,
              cast('2026-03-01 09:30:00.5+01:00' as timestamp(6) with time zone) seen,
              cast('f81d4fae-7dec-11d0-a765-00a0c91e6bf6' as uuid) id, cast('A' as bytea) raw, array[1, null] list,
              cast(null as bigint) absent""";
    private static final List<String> EVERY_VALUE = List.of(
            "BIGINT 7",
            "BOOLEAN true",
            "DOUBLE 0.1",
            "DECIMAL(9,2) 19.90",
            "VARCHAR ž\"",
            "DATE 2026-03-01",
            "TIME 09:30:00.000001",
            "TIMESTAMP 2026-03-29 02:30:00.123456",
            "TIMESTAMP WITH TIME ZONE 2026-03-01 08:30:00.5+00",
            "UUID f81d4fae-7dec-11d0-a765-00a0c91e6bf6",
            "BLOB A",
            "BIGINT[] [1, NULL]",
            "BIGINT null");

    @TempDir
    Path folder;

    @Test
    void h2() throws Exception {
        JdbcDataSource database = new JdbcDataSource();
        database.setURL("jdbc:h2:mem:" + UUID.randomUUID());
        try (Connection watcher = database.getConnection();
                Statement statement = watcher.createStatement()) {
            assertThat(DuckDb.firstRow(Records.of(database, EVERY_TYPE), folder))
                    .isEqualTo(EVERY_VALUE);
            assertThat(write(
                            Records.of(database, "select x from system_range(1, 3) where x > ?", 5),
                            RecordFormats.csv()))
                    .isEqualTo("X\r\n");
            assertThatThrownBy(() -> write(Records.of(database, "select 1 a, 2 a"), RecordFormats.csv()))
                    .hasMessageContaining("two columns named \"A\"");
            assertThatThrownBy(() -> ndjson(Records.of(database, "select * from absent")))
                    .hasMessageContaining("the query failed");

            ResultSet sessions = statement.executeQuery("select count(*) n from information_schema.sessions");
            assertThat(ndjson(Records.of(sessions)))
                    .as("every connection was closed")
                    .isEqualTo("{\"N\":1}\n");
            assertThat(sessions.isClosed()).isTrue();
            assertThat(statement.isClosed()).isFalse();
        }
    }

    @Test
    void postgreSql() throws Exception {
        try (PostgresServer server = new PostgresServer()) {
            DataSource database = server.dataSource();
            assertThat(DuckDb.firstRow(Records.of(database, EVERY_TYPE), folder))
                    .isEqualTo(EVERY_VALUE);
            assertThat(
                            ndjson(
                                    Records.of(
                                            database,
                                            "select '{\"a\": 1}'::jsonb j, 1 / 3.0 n, 'infinity'::date d, '24:00'::time t, '1 day'::interval i")))
                    .isEqualTo(
                            "{\"j\":{\"a\":1},\"n\":0.33333333333333333333,\"d\":\"infinity\",\"t\":\"24:00:00\",\"i\":\"1 day\"}\n");
            assertThatThrownBy(() -> ndjson(Records.of(database, "select 'NaN'::numeric n")))
                    .hasMessageContaining("field /n");

            // A driver that loaded the whole result would meet the error before it gave any row.
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            Records failsLate = Records.of(database, "select 1 / (5000 - n) q from generate_series(1, 9000) n");
            assertThatThrownBy(() -> failsLate.writeTo(out, RecordFormats.ndjson()))
                    .hasMessageContainingAll("row 4001", "division by zero");
            assertThat(out.toString(UTF_8)).startsWith("{\"q\":0}\n".repeat(4000) + "{\"pjs_aborted\"");
        }
    }
}
